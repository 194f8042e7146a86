"""Take each rule out of a copy of the code in turn, and check that the model-based test then fails: `make mutants`."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).parents[1]

# What is taken out: the file under unioncat/, the code that keeps the rule, and what stands in its place.
MUTANTS = {
    "1: a record that a remap deletes keeps its payload": (
        "ingest/intake/arriving.py",
        "unmapped = stored.pending_deletion is Deletion.UNMAPPED",
        "unmapped = False",
    ),
    "1: a remap leaves the partner's deletions waiting": (
        "ingest/remap.py",
        "holds.conclude_remap(writer, run)",
        "deletions.apply(writer)",
    ),
    "2: an unchanged record takes no sequence number": (
        "ingest/intake/remapping.py",
        "        version = self.history[place][0]\n",
        "        version = self.history[place][0]\n"
        "        mapped.record = replace(mapped.record, link=draft.held.salt)\n",
    ),
    "2: a change to an ancestor dates its descendants": (
        "store/saving.py",
        "    parents = set(ids)\n",
        "    parents = set()\n",
    ),
    "2: a change of crosswalk dates its records": (
        "store/saving.py",
        'before.get("crosswalk") != crosswalk',
        "False",
    ),
    "2: datestamps wait for a clock that was set back": ("store/clock.py", "max(now, row.stamp)", "now"),
    "2: a fast clock is taken back": ("store/clock.py", "if not _is_future(row.stamp, now):", "if True:"),
    "2: a time from a fast clock can still be asked from": (
        "store/clock.py",
        "if _first(connection, abandoned_stamps, near):",
        "if False:",
    ),
    "3: a restricted record is withheld": (
        "ingest/intake/hierarchy.py",
        "if mapped.restricted or overruled else",
        "if overruled else",
    ),
    "3: the restricted copy wins": (
        "ingest/intake/hierarchy.py",
        "copies = () if stored.implied else self.rejected.get(stored.key, ())",
        "copies = ()",
    ),
    "3: a follower is public only with its parent, through implied ancestors": (
        "ingest/intake/hierarchy.py",
        "if not (top := mapped.implied[0]).follows_parent:",
        "if top := mapped.implied[0]:",
    ),
    "3: an implied ancestor goes with its last public member": (
        "ingest/intake/hierarchy.py",
        "tombstone(ancestor) if shelf is None",
        "ancestor if shelf is None",
    ),
    "4: an unusable update restricts": (
        "ingest/intake/arriving.py",
        "if update and update.withholds(each.mapped)}",
        "if False}",
    ),
    "4: an unreadable update restricts": ("ingest/arrivals.py", "        if native.salvaged:\n", "        if False:\n"),
    "4: a rejected update restricts a part": (
        "ingest/intake/restrictions.py",
        "update.restricted or hides_part(update, last_good)",
        "update.restricted",
    ),
    "4: a stub restricts what it leaves out": (
        "ingest/intake/restrictions.py",
        "                return update.restricted\n",
        "                return False\n",
    ),
    "4: a remap remembers a restriction": (
        "ingest/intake/remapping.py",
        "if self._withholds(n, name, mapped))",
        "if False)",
    ),
    "4: a search leaves out what was withdrawn": (
        "catalogue/search.py",
        "return Withdrawn(ids, ",
        "return Withdrawn((), ",
    ),
    "4: a search leaves out a withdrawn value": (
        "store/saving.py",
        "if not published or _searchable(",
        "if not published or False and _searchable(",
    ),
    "4: a killed remap is finished": (
        "jobs/recovery.py",
        "if source.is_remapping and _is_half",
        "if False and _is_half",
    ),
    "5: a file that has changed is read again": (
        "ingest/harvest.py",
        "source.fingerprint == _fingerprint(writer, digest)",
        "source.fingerprint",
    ),
    "5: an unusable update leaves the last good version": (
        "ingest/intake/arriving.py",
        "dropped = bool(usable) and each.key not in named and each.mapped.own_id not in named",
        "dropped = True",
    ),
    "5: an unreadable file deletes nothing": (
        "ingest/files.py",
        "        if not cuts:\n",
        "        if whole := True:\n",
    ),
    "5: a full list finds silent deletions": (
        "ingest/endpoints.py",
        "            if full:\n",
        "            if False:\n",
    ),
    "6: too many deletions are held": (
        "ingest/deletions.py",
        "if is_too_many(count, among) or (count and emptied):",
        "if False:",
    ),
    "6: a deleted record leaves a tombstone": (
        "store/saving.py",
        'and row["seq"] is None and not (each.payload or keeps_address)',
        "and not (each.payload or keeps_address)",
    ),
    "7: a remap keeps addresses": (
        "ingest/intake/remapping.py",
        "version, earlier or holder,",
        "version, draft.holder(key_of(mapped), self.id),",
    ),
    "7: a tombstone's address goes to no other record": (
        "ingest/writer.py",
        "if changes.id_rule_changed:",
        "if False:",
    ),
    "7: a new record takes no address that is in use": (
        "ingest/intake/draft.py",
        "self.unused_id() if key in self._records else key",
        "key",
    ),
}


def model_fails(file: str = "__init__.py", rule: str = "", instead: str = "") -> bool:
    with tempfile.TemporaryDirectory() as folder:
        for part in ("unioncat", "tests"):
            shutil.copytree(ROOT / part, Path(folder, part))
        shutil.copy(ROOT / "pyproject.toml", folder)
        path = Path(folder, "unioncat", file)
        path.write_text(path.read_text("utf-8").replace(rule, instead), "utf-8")
        words = [
            sys.executable,
            "-m",
            "pytest",
            "--exitfirst",
            "--quiet",
            "--tb=no",
            "tests/ingest/model/test_rules.py",
        ]
        env = {"UNIONCAT_TEST_EXAMPLES": "12"} | dict(os.environ)
        return subprocess.run(words, cwd=folder, env=env, capture_output=True).returncode == 1


def is_caught(name: str) -> bool:
    caught = model_fails(*MUTANTS[name])
    print(f"{'caught' if caught else 'MISSED'}  rule {name}", flush=True)
    return caught


if __name__ == "__main__":
    chosen = [name for name in MUTANTS if not sys.argv[1:] or any(word in name for word in sys.argv[1:])]
    if model_fails():
        sys.exit("The model-based test fails with nothing taken out.")
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(is_caught, chosen))
    sys.exit(0 if results and all(results) else 1)
