"""Answer a call in a fresh Python process, while its R functions still run in R's own."""

import multiprocessing
from collections.abc import Callable
from functools import partial
from typing import Any

from pyutil.bridge.columns import Node
from pyutil.errors import PyutilError

# A forked process would be a copy of R.
SPAWN = multiprocessing.get_context("spawn")
# Long enough for a child that has answered to remove its temporary files.
_SECONDS_TO_FINISH = 3

Answer = Callable[[dict[str, Node]], Node]


def in_child_process(answer: Answer, arguments: dict[str, Node]) -> Node:
    """Return `answer(arguments)`, worked out in a process that ends with the call."""
    functions = {name: node["call"] for name, node in arguments.items() if "call" in node}
    data = {name: node for name, node in arguments.items() if name not in functions}
    ours, theirs = SPAWN.Pipe()
    child = SPAWN.Process(target=_serve, args=(theirs, answer, data, list(functions)))
    child.start()
    theirs.close()
    try:
        while True:
            name, node = ours.recv()
            if name is None:
                return dict(node)
            ours.send(functions[name](node))
    except EOFError:
        raise PyutilError("The Python process that did the work ended without an answer.") from None
    finally:
        child.join(timeout=_SECONDS_TO_FINISH)
        child.kill()
        ours.close()


def _serve(pipe: Any, answer: Answer, data: dict[str, Node], functions: list[str]) -> None:
    def relay(name: str, node: Node) -> Any:
        pipe.send((name, node))
        return pipe.recv()

    relays = {name: {"kind": "function", "call": partial(relay, name)} for name in functions}
    pipe.send((None, answer(data | relays)))
