"""Files and XM's services in, tidy tables out. Only this package knows a layout."""
