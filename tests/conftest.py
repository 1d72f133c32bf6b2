from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """Other people's networks and field files, kept in a folder beside the project."""
    if not (SHARED / "networks").is_dir():
        pytest.skip("the public networks and field files are not in a folder 'shared' beside the project")
    return SHARED
