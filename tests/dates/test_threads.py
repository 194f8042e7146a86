import subprocess
import sys

RACE = """
import sys
from concurrent.futures import ThreadPoolExecutor
from unioncat import dates
sys.setswitchinterval(1e-6)
texts = ["乾隆52年11月9日", "嘉慶10年12月11日", "順治2年閏6月1日"] * 3
print(*{span.earliest for span in ThreadPoolExecutor(9).map(dates.read, texts)})
"""


def test_threads_that_start_together_read_the_same_days():
    days = subprocess.run([sys.executable, "-c", RACE], capture_output=True, text=True, check=True).stdout.split()
    assert sorted(days) == ["1645-07-23", "1787-12-17", "1806-01-30"]
