"""Every column of a report reaches the paper that Chromium prints."""

import re
import shutil
import subprocess

import pytest

from tests.browser import browser  # noqa: F401
from tests.conftest import missing
from tests.reports.support import written
from unioncat.reports.tables import MOST_PRINTED_COLUMNS, Report, Table


@pytest.mark.parametrize("count", [MOST_PRINTED_COLUMNS, 12, 60])
def test_every_heading_and_value_is_on_the_paper_at_full_size(browser, tmp_path, count):  # noqa: F811
    if not shutil.which("pdftotext"):
        missing("there is no pdftotext on PATH")
    columns = {str(n): f"H{n}h 典藏單位所給的很長的欄位名稱{'W' * 30}" for n in range(count)}
    rows = [[f"V{n}r{row}v {'Q' * (150 if n % 5 else 3)}" for n in range(count)] for row in range(3)]
    page = browser.new_page()
    page.set_content(
        written(Report("校對", [Table("proofreading", "校對", columns, rows)], footer="foot"), "html").decode()
    )
    page.pdf(path=tmp_path / "report.pdf", prefer_css_page_size=True)
    page.close()
    boxes = subprocess.check_output(["pdftotext", "-bbox", tmp_path / "report.pdf", "-"], text=True)
    words = re.findall(r'yMin="([\d.]+)" xMax="[\d.]+" yMax="([\d.]+)">(.*?)</word>', boxes)
    text = " ".join(word for *_, word in words)
    assert set(re.findall(r"H(\d+)h", text)) == set(columns)
    assert len(set(re.findall(r"V\d+r\dv", text))) == 3 * count
    assert text.count("Q") == sum(cell.count("Q") for row in rows for cell in row)
    assert min(float(bottom) - float(top) for top, bottom, word in words if "Q" in word) > 9  # points
