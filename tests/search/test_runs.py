"""The file of a search, and the same front however the work is shared out or interrupted."""

import contextlib
import json
import os
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from concurrent.futures import Future

import pytest

from sage_divcodes import limits, search_codes
from sage_divcodes.cli.main import main
from sage_divcodes.search import plan, read_search, runner, worker
from sage_divcodes.search.held import Held

SEARCH = {"lengths": (20, 65), "distance": [3, 5], "seed": 7, "effort": 0.02, "tasks": 64}
COMMAND = "--shortest 20 --longest 65 --distance 3 5 --seed 7 --effort 0.02 --tasks 64"


def contents(front):
    return [found._record for found in front]


def query(path, statement):
    with contextlib.closing(sqlite3.connect(path, timeout=60)) as file, file:
        return file.execute(statement).fetchall()


def finished(path):
    with contextlib.suppress(OSError, ValueError):
        return read_search(path).tasks
    return 0


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture(scope="module")
def expected():
    return contents(search_codes(**SEARCH, workers=0))


@pytest.fixture
def path(tmp_path):
    file = tmp_path / "a search?.db"
    search_codes(31, methods="cyclic", workers=0, path=file)
    return file


def test_the_front_does_not_depend_on_the_workers(expected):
    assert contents(search_codes(**SEARCH, workers=3)) == expected


def test_the_seed_matters(expected):
    other = search_codes(**SEARCH | {"seed": 8, "tasks": 34}, workers=0)
    walked = {str(r.recipe) for r in contents(other) if r.recipe["construction"] == "contracted"}
    assert walked - {str(record.recipe) for record in expected}


def test_a_killed_search_resumes_with_nothing_lost_or_repeated(expected, tmp_path, monkeypatch):
    file = tmp_path / "search.db"
    command = [sys.executable, "-m", "sage_divcodes", "search", str(file), *COMMAND.split()]
    # The children share the pipe, so it ends only when they too are gone.
    with subprocess.Popen([*command, "--workers", "2"], stderr=subprocess.PIPE) as process:
        wait_until(lambda: finished(file) >= 30)
        process.kill()
        process.communicate(timeout=120)
    before, done, perform = query(file, "SELECT * FROM tasks"), [], plan.perform
    assert 30 <= len(before) < 64
    monkeypatch.setattr(plan, "perform", lambda task: done.append(task["number"]) or perform(task))
    assert contents(search_codes(**SEARCH, workers=0, path=file)) == expected
    assert sorted(done + [row[0] for row in before]) == list(range(64))
    assert set(before) < set(query(file, "SELECT * FROM tasks"))


def test_a_child_that_dies_is_replaced():
    settings = plan.SearchSettings([15, 15], [3], 3, None, True, ["cyclic"], [], 0, 1)
    request = plan.SearchPlan(settings).request(0, [])
    with contextlib.closing(worker.Children()) as children:
        first = children.perform(request)
        children._all[0].kill()
        assert children.perform(request)["records"] == first["records"] != []
    assert [child.returncode for child in children._all] == [-signal.SIGKILL] * 2


def test_the_time_limit_stops_a_long_task(tmp_path):
    options = {"lengths": (100, 127), "methods": "puncturing", "effort": 1e5, "workers": 1}
    assert search_codes(**options, seconds=0.5, path=tmp_path / "search.db").tasks == 0


def test_dask_survives_the_loss_of_a_worker(expected, tmp_path):
    distributed = pytest.importorskip("distributed")
    file, front = tmp_path / "search.db", []
    with contextlib.ExitStack() as stack:
        options = {"n_workers": 0, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
        address = stack.enter_context(distributed.LocalCluster(**options)).scheduler_address
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--no-nanny"]
        command += ["--nthreads", "1", "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", "--local-directory", str(tmp_path)]
        processes = []
        for _ in range(2):
            processes.append(stack.enter_context(subprocess.Popen(command)))
            stack.callback(processes[-1].kill)
        client.wait_for_workers(2, timeout=300)
        addresses = {pid: name for name, pid in client.run(os.getpid).items()}
        thread = threading.Thread(
            target=lambda: front.extend(search_codes(**SEARCH, client=address, path=file)),
            daemon=True,
        )
        thread.start()
        wait_until(
            lambda: finished(file) >= 30 and client.processing()[addresses[processes[0].pid]]
        )
        processes[0].kill()
        assert finished(file) < 64
        thread.join(300)
        assert contents(front) == expected and finished(file) == 64
        assert len(client.nthreads()) == 1
        assert search_codes(15, methods="cyclic", client=client).best("T").parameters == (15, 1, 3)


@pytest.mark.parametrize("saved", [True, False])
@pytest.mark.parametrize("cause", ["kept dying", "restarted or closed"])
def test_a_failure_of_dask_says_what_is_saved(cause, saved, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")

    def submit(request):
        future = Future()
        if request["number"] != 5:
            future.set_result(plan.perform(request))
        elif cause == "kept dying":
            future.set_exception(distributed.KilledWorker("task", None, 3))
        else:
            future.cancel()
        return future

    backend = contextlib.nullcontext(runner.Backend(submit, lambda: 7))
    monkeypatch.setattr(runner, "dask_backend", lambda client: backend)
    options = {"lengths": 31, "methods": "cyclic", "path": tmp_path / "s.db" if saved else None}
    advice = "saved in .*s.db; repeat the same call" if saved else "in this error's attribute"
    with pytest.raises(OSError, match=f"{cause}. 6 finished tasks are {advice}") as caught:
        search_codes(**options, client="a cluster")
    assert caught.value.front.best("T").parameters == (15, 1, 3)  # from task 6, after the failure
    assert search_codes(**options, workers=0).tasks == 15


def test_a_search_outlasts_a_reader_and_loses_nothing(tmp_path, monkeypatch):
    file, options = tmp_path / "search.db", {"lengths": 31, "methods": "cyclic", "workers": 0}
    search_codes(**options, path=file, tasks=3)
    with contextlib.closing(sqlite3.connect(file)) as reader:
        cursor = reader.execute("SELECT * FROM tasks")
        cursor.fetchone()
        front = search_codes(**options, path=file)
        assert contents(front) == contents(search_codes(**options)) and front.tasks == 15
        assert contents(read_search(file)) == contents(front)
        assert len(cursor.fetchall()) == 2 and len(query(file, "SELECT * FROM tasks")) == 3
    monkeypatch.setattr(plan, "perform", None)  # nothing is left to do
    assert contents(search_codes(**options, path=file)) == contents(front)
    assert len(query(file, "SELECT * FROM tasks")) == 15 and list(tmp_path.iterdir()) == [file]


def test_tasks_held_for_another_search_are_passed_over(tmp_path):
    file = tmp_path / "search.db"
    result = {"number": 0, "method": "cyclic", "seconds": 1, "cut_short": False, "records": []}
    Held(file).put(result, {"lengths": [1, 3]})
    assert search_codes((15, 15), methods="cyclic", workers=0, path=file).best("T")


def test_a_client_of_the_wrong_kind():
    pytest.importorskip("distributed")
    with pytest.raises(TypeError, match="a Dask client or an address"):
        search_codes(15, client=8786)


def test_progress_is_shown(capsys, monkeypatch):
    perform = plan.perform
    monkeypatch.setattr(plan, "perform", lambda task: time.sleep(0.6) or perform(task))
    with limits(progress=True):
        search_codes((13, 17), methods="cyclic", workers=0)
    assert "search: 100%" in capsys.readouterr().err


def test_another_search_cannot_resume_the_file(path):
    before = path.read_bytes()
    with pytest.raises(ValueError, match="holds a search with seed 0"):
        search_codes(31, methods="cyclic", seed=1, workers=0, path=path)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("PRAGMA user_version = 2", "format version 2"),
        ("PRAGMA application_id = 0", "not the file of a search"),
        ("UPDATE search SET settings = '['", "damaged: its settings"),
        ("UPDATE codes SET recipe = 'print(1)'", "damaged: a code of task"),
        ("UPDATE codes SET length = 'long'", "damaged: a code of task"),
        ("UPDATE codes SET witness = '[-1]'", "damaged: a code of task"),
    ],
)
def test_a_foreign_or_damaged_file_is_refused_and_left_alone(path, statement, message):
    query(path, statement)
    before = path.read_bytes()
    with pytest.raises(ValueError, match=message):
        read_search(path)
    with pytest.raises(ValueError, match=message):
        search_codes(31, methods="cyclic", workers=0, path=path)
    assert path.read_bytes() == before


def test_a_recipe_that_does_not_give_its_code(path):
    query(path, "UPDATE codes SET witness = '[0, 1]'")
    with pytest.raises(ValueError, match="does not give the stored code"):
        read_search(path)[0].code()


def test_files_that_are_no_database(tmp_path):
    (text := tmp_path / "notes.txt").write_text("not a database, but worth keeping\n" * 9)
    with pytest.raises(OSError, match=r"notes\.txt: file is not a database"):
        search_codes(15, workers=0, path=text)
    with pytest.raises(FileNotFoundError, match="there is no folder"):
        search_codes(15, workers=0, path=tmp_path / "absent" / "search.db")
    with pytest.raises(FileNotFoundError, match=r"there is no .*absent\.db"):
        read_search(tmp_path / "absent.db")
    assert list(tmp_path.iterdir()) == [text] and text.read_text().count("worth") == 9


def test_the_command(path, capsys):
    arguments = ["search", str(path), "--longest", "31", "--methods", "cyclic", "--workers", "0"]
    assert main(arguments) == 0
    shown = capsys.readouterr().out
    assert "[[15,1,3]]" in shown
    assert main(arguments[:2]) == 0 and capsys.readouterr().out == shown
    assert main([*arguments[:2], "--json"]) == 0
    codes = json.loads(capsys.readouterr().out)["codes"]
    assert [code["recipe"] for code in codes] == [found.recipe for found in read_search(path)]
    assert main([*arguments[:2], "--seed", "1"]) == 1
    assert "needs --longest" in capsys.readouterr().err
