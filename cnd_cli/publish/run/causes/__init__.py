"""Why a thermal table or a storage order differs from the last one."""
