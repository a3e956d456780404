"""The energy study of article 5: the hydrothermal system under uncertain inflows."""
