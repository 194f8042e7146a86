import pytest

from unioncat.errors import UsageError
from unioncat.settings import load_settings


def test_variables_override_the_file(tmp_path, monkeypatch):
    (tmp_path / "unioncat.toml").write_text('name = "聯合目錄"\npage_size = 50\nalert_to = ["a@example.org"]')
    monkeypatch.setenv("UNIONCAT_HOME", str(tmp_path))
    monkeypatch.setenv("UNIONCAT_PAGE_SIZE", "20")
    monkeypatch.setenv("UNIONCAT_PUBLIC_URL", "https://example.org/")
    settings = load_settings()
    assert (settings.name, settings.page_size, settings.alert_to) == ("聯合目錄", 20, ("a@example.org",))
    assert settings.public_url == "https://example.org"


@pytest.mark.parametrize(
    ("text", "message"),
    [("pagesize = 1", "did you mean “page_size”"), ("page_size = 0", "from 1 to 9999"), ("name =", "cannot be read")],
)
def test_a_wrong_setting_is_named(tmp_path, text, message):
    (tmp_path / "unioncat.toml").write_text(text)
    with pytest.raises(UsageError, match=message):
        load_settings(tmp_path)
