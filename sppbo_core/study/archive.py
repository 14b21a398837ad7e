"""Where a study finds finished runs and keeps new ones: a store, and the runs that we ship.

The runs of a built-in setting lie under its key. With a user's code, other code may have the same
key. So each call of `Study.run` stores such runs as a *batch*, under the key and a random ending.
All runs of a batch come from one code, and a batch is used only once that code has replayed it.
"""

import secrets
from collections import defaultdict

from ..budget import Budget
from ..pace import say
from . import shipped
from .records import Record, Task
from .replay import still_gives
from .settings import Setting
from .store import Store

Runs = dict[int, Record]  # by repeat


class Archive:
    def __init__(self, store: Store | None, with_shipped: bool, budget: Budget) -> None:
        self._store, self._with_shipped, self._budget = store, with_shipped, budget
        self._batch_for_new_runs: dict[Setting, str] = {}
        self._is_given_by: defaultdict[Setting, dict[str, bool]] = defaultdict(dict)  # by batch
        self._has_spoken = False

    def find(self, setting: Setting, repeats: range) -> Runs:
        """The finished runs that the setting's present code would give, by their repeat.

        Runs that are stored after this call go into a new batch, since the code may have changed.
        """
        if self._budget.unit == "seconds" or not setting.storable:
            return {}
        verdicts = self._is_given_by[setting] = {}
        self._batch_for_new_runs.pop(setting, None)
        found = self.in_store(setting, repeats)
        if verdicts and not found:
            self._mention_other_code(setting)
        ours = shipped.read(self._key(setting), repeats) if self._with_shipped else {}
        if ours and (setting.is_built_in or still_gives(setting, self._budget, ours)):
            found |= ours
        return found

    def in_store(self, setting: Setting, repeats: range) -> Runs:
        """Another process may add to them at any time."""
        if self._store is None or not setting.storable:
            return {}
        if setting.is_built_in:
            return self._store.read(self._key(setting), repeats)
        found: Runs = {}
        verdicts = self._is_given_by[setting]
        for batch in self._store.keys_from(self._key(setting)):
            runs = self._store.read(batch, repeats)
            if runs.keys() <= found.keys():
                continue
            if batch not in verdicts:
                verdicts[batch] = still_gives(setting, self._budget, runs)
            if verdicts[batch]:
                found = runs | found
        return found

    def keep(self, task: Task, record: Record) -> None:
        setting = task.setting
        if self._store is None or not setting.storable:
            return
        key = self._key(setting)
        if not setting.is_built_in:
            key = self._batch_for_new_runs.setdefault(setting, f"{key}-{secrets.token_hex(8)}")
        self._store.write(key, task, record)

    def _key(self, setting: Setting) -> str:
        return setting.key(int(self._budget.amount), self._budget.unit)

    def _mention_other_code(self, setting: Setting) -> None:
        if self._has_spoken:
            return
        self._has_spoken = True
        name = f"{setting.labels['algorithm']} on {setting.labels['instance']}"
        say(
            f"Your store holds runs under the names, versions and parameters of {name}, but your "
            "code does not give them. It is other code, or it draws random numbers that the seed "
            "does not decide. Those runs are kept, but not used."
        )
