from tests.publish.conftest import (  # noqa: F401
    data,
    out,
    reprocess,
    risk_tuesday,
    risk_week,
    run,
    season_data,
)
