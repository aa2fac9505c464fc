import asyncio
import os

import pytest

from slackwater.cli.system import supervisor
from slackwater.cli.system.supervisor import Child, StartError, Supervisor


async def test_a_child_that_cannot_start_is_reported_in_its_own_words():
    keeper = Supervisor()
    keeper.start(Child("kiln", ["sh", "-c", "echo warming up; echo 'error: no gas' >&2; exit 2"]))
    with pytest.raises(StartError, match=r"kiln could not start: no gas$"):
        await keeper.failure
    await keeper.stop()


async def test_a_child_that_ignores_sigterm_is_killed(monkeypatch):
    monkeypatch.setattr(supervisor, "_GRACE", 0.1)
    said = asyncio.Queue()
    keeper = Supervisor()
    keeper.start(Child("mule", ["sh", "-c", "trap '' TERM; echo $$; exec sleep 600"], worth_showing=said.put_nowait))
    pid = int(await said.get())

    await keeper.stop()

    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)
