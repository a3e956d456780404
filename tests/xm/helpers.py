from tests.extracts.xm.helpers import *  # noqa: F403
