# Who signs the documents. `cnd run --issuer NAME` or CND_ISSUER overrides it.
# With no name, every document says that it is unofficial.
version: 1
issuer:
