"""What compiled code does, apart from how its source was laid out.

The source itself cannot stand for it. It may be gone, or have been edited since it was run.
"""

import dis
import re
from types import CodeType
from typing import Any, NamedTuple

# Which of these the compiler emits depends on where the lines break.
IDLE = re.compile("NOP|EXTENDED_ARG|NOT_TAKEN|JUMP_(FORWARD|BACKWARD).*")
FUSED = re.compile("((?:LOAD|STORE)_FAST)_((?:LOAD|STORE)_FAST)")

LAST = ("RETURN_VALUE", "RETURN_CONST", "RAISE_VARARGS", "RERAISE")
SIGNATURE = ("co_argcount", "co_posonlyargcount", "co_kwonlyargcount")
NAMES = ("co_names", "co_varnames", "co_cellvars", "co_freevars")
KINDS = 0x2AC  # the flags for *args, **kwargs, generators and coroutines


class _Step(NamedTuple):
    """An instruction, and the offsets at which the code may go on after it."""

    name: str
    operand: Any
    then: list[int]


def meaning(code: CodeType) -> list[Any]:
    """Its arguments, its names, and its instructions in the order that a walk finds them."""
    steps, numbers, listed = _steps(code), dict[int, int](), list[Any]()

    def number(offset: int) -> int:
        passed = set()
        while IDLE.fullmatch(steps[offset].name) and offset not in passed:
            passed.add(offset)
            offset = steps[offset].then[0]
        if offset not in numbers:
            numbers[offset] = len(numbers)
            waiting.append(offset)
        return numbers[offset]

    waiting: list[int] = []
    number(0)
    for offset in waiting:  # the list grows here
        name, operand, then = steps[offset]
        listed.append((name, operand, list(map(number, then))))
    return [[getattr(code, name) for name in SIGNATURE + NAMES], code.co_flags & KINDS, listed]


def _steps(code: CodeType) -> dict[int, _Step]:
    instructions, steps = list(dis.get_instructions(code)), {}
    handlers = vars(dis.Bytecode(code))["exception_entries"]
    for step, following in zip(instructions, [*instructions[1:], None], strict=True):
        name, at = step.opname.replace("_BORROW", ""), step.offset
        operand: Any = step.arg
        then = [] if following is None or name in LAST else [following.offset]
        if step.opcode in dis.hasconst:  # by value, since a docstring shifts their numbers
            operand = code.co_consts[operand]
        elif step.opcode in dis.hasjrel:
            operand, then = None, [step.argval, *then]
            if name == "POP_JUMP_IF_FALSE":
                name, then = "POP_JUMP_IF_TRUE", then[::-1]
        caught = [handler.target for handler in handlers if handler.start <= at < handler.end]
        if fused := FUSED.fullmatch(name):  # offsets are even, so the next one is free
            steps[at + 1] = _Step(fused[2], operand % 16, then + caught)
            name, operand, then = fused[1], operand // 16, [at + 1]
        steps[at] = _Step(name, operand, then + caught)
    return steps
