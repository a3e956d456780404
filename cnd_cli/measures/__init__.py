"""The transitional measures: gas rationing, the spot cap and the transition menu."""
