version: 1
description: CREG 209/2020 as issued.
compare_with: amended
parameters: {}
