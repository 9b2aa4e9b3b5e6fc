"""The table of commands, and their help."""

import inspect
import textwrap
from collections.abc import Callable
from dataclasses import dataclass

from gpc_exec.debugger import computer_commands, edit_commands, inspect_commands, step_commands
from gpc_exec.debugger.session import Session, Work
from scenarios.text.errors import excerpt, suggestion


@dataclass(frozen=True)
class Command:
    usage: str
    function: Callable[[Session, str], str | Work[str]]
    summary: str
    details: str = ""

    @property
    def name(self) -> str:
        return self.usage.partition(" ")[0]

    @property
    def argument(self) -> str:
        """In brackets if it may be left out."""
        return self.usage.partition(" ")[2]

    @property
    def moves(self) -> bool:
        return inspect.isgeneratorfunction(self.function)


def find_command(word: str) -> Command:
    name = ALIASES.get(word.lower(), word.lower())
    if name not in COMMANDS:
        hint = suggestion(word, COMMANDS) or "; `help` lists them"
        raise ValueError(f"no command is named {excerpt(word)}{hint}")
    return COMMANDS[name]


def _help(_: Session, text: str) -> str:
    if not text:
        lines = [f"{command.usage:19}{command.summary}" for command in COMMANDS.values()]
        return "\n".join([*lines, "`help COMMAND` says more."])
    command = find_command(text)
    short = [f"Short form: {alias}." for alias, name in ALIASES.items() if name == command.name]
    words = " ".join(filter(None, [f"{command.summary}.", command.details, *short]))
    return f"{command.usage}\n{textwrap.indent(textwrap.fill(words, 58), '  ')}"


_TABLE = (
    Command("step [N]", step_commands.step, "Make one dispatch, or N"),
    Command("cycle [N]", step_commands.cycle, "Run one 40 ms minor cycle, or N"),
    Command(
        "next TASK",
        step_commands.next_run,
        "Run through a task's next cycle",
        "Long work is followed to its last step.",
    ),
    Command(
        "until TIME",
        step_commands.until,
        "Go forwards or backwards to a time",
        "It counts from the start: 600, 90min or 1:30:00. Or it is an expression in MET: "
        "Ti - 5 min, NOW + 30 s, BURN_TIG. Breakpoints are passed over.",
    ),
    Command("continue", step_commands.go_on, "Run to a breakpoint, or to the end"),
    Command(
        "fly [FACTOR]",
        step_commands.fly,
        "Continue in real time, or faster",
        "In the screen you can type while it flies, and Esc stops it.",
    ),
    Command("back [N]", step_commands.back, "Undo one dispatch, or N"),
    Command("reverse", step_commands.reverse, "Run backwards to the last hit"),
    Command(
        "break [WHAT]",
        step_commands.add_breakpoint,
        "Stop on a task, alarm or condition",
        "`break PROX_SOLUTION` stops after the first dispatch of each cycle, `break alarm` after "
        "any alarm, and `break N_REJECT[2] > 3` when that turns true. `break overrun`, `late`, "
        "`race` and `deadlock` stop at one kind of alarm, and `break write VAR` at each write of a "
        "variable of your own. `break` alone lists them.",
    ),
    Command("watch VAR", step_commands.watch, "Stop when a value changes"),
    Command("delete [N]", step_commands.delete, "Delete a breakpoint or watch, or all"),
    Command(
        "print VAR",
        inspect_commands.print_value,
        "Show a variable or an expression",
        "For example R_FILT, N_ACCEPT[2] or norm(R_FILT - R_TV). Indices count from 0.",
    ),
    Command("info VAR", inspect_commands.info, "Give its unit and meaning"),
    Command("who VAR", step_commands.who, "Say which task last changed it, and when"),
    Command(
        "gpc [N]",
        computer_commands.select,
        "Show the computers, or select one",
        "With no number it shows the status display, the annunciation matrix and the failures. "
        "After `gpc 2`, every command looks at that computer's memory and tasks, until `gpc any`.",
    ),
    Command(
        "diff [N] [M]",
        computer_commands.difference,
        "Find where two computers parted",
        "It gives the first variable in which they differed, and the task or fault that wrote it. "
        "By default it compares the odd one out, or the last to fail, with a sound one.",
    ),
    Command("find WORDS", inspect_commands.find, "Search the variables' names and meanings"),
    Command(
        "set VAR VALUE",
        edit_commands.assign,
        "Change a variable",
        "For example `set KFACTOR 1.2`, `set R_FILT[0] R_FILT[0] + 1 km`, `set VFORCE 0, 0, 5` "
        "or `set MEAS_ENABLE on`.",
    ),
    Command(
        "keys KEYSTROKES",
        edit_commands.keys,
        "Type on the GPC's keyboard",
        "For example SPEC 33 PRO ITEM 4 EXEC; the word `keys` may be left out. The GPC reads a "
        "command every 0.96 s, once the flight moves.",
    ),
    Command(
        "controls MOVES",
        edit_commands.controls,
        "Work the DAP and hand controllers",
        "In a flight with jets. For example `controls DAP B, THC +X 2` or `controls RHC +PITCH "
        "HOLD`, and later `controls RHC RELEASE`.",
    ),
    Command(
        "fault FAULT",
        edit_commands.fault,
        "Make something faulty, or clear it",
        "A fault is SENSOR KIND [READING] [SIZE] [for TIME], as in `fault radar bias range 500 ft "
        "for 60 s` or `fault radar clear`. A jet fails by `fault jet F1F on`, or `off`. A computer "
        "takes `gpc2 halt`, `gpc2 upset V_FILT[0] bit 45`, `gpc2 slow 10 %`, `gpc2 input radar "
        "frozen`, `gpc2 clear` and `gpc2 reload`.",
    ),
    Command(
        "crew [off|on]",
        edit_commands.crew,
        "Take over from the crew, or hand back",
        "The crew takes up its checklists where it left them. `crew` shows the next step of each, "
        "and `crew skip NAME` passes over one that you have done yourself.",
    ),
    Command(
        "forget",
        edit_commands.forget,
        "Drop your actions that lie ahead",
        "After going back, they are otherwise done again as the flight passes them.",
    ),
    Command("where", inspect_commands.where, "Show the clocks, mode and range"),
    Command("tasks", inspect_commands.tasks, "Show the process table"),
    Command(
        "timeline [TIME]",
        inspect_commands.timeline,
        "Draw who has had the CPU just now",
        "It goes back a few cycles, or as far as you say, as in `timeline 2s`.",
    ),
    Command(
        "display [SPEC]",
        inspect_commands.display,
        "Show a crew display, such as 33 or 34",
        "0 is the major mode's own page. With no number, it is the page that the crew has up.",
    ),
    Command(
        "instruments",
        inspect_commands.instruments,
        "Show the laser, camera and cue card",
        "In the manual phase. It also gives the change of velocity that the pilot would make.",
    ),
    Command("events [N]", inspect_commands.events, "Show the latest keys, notes and alarms"),
    Command("plot", inspect_commands.plot, "Draw the navigated relative motion"),
    Command(
        "save FILE",
        edit_commands.save,
        "Write a checkpoint",
        "It may replace a checkpoint, but no other file.",
    ),
    Command("restore FILE", edit_commands.restore, "Go to a checkpoint"),
    Command("digest", inspect_commands.digest, "Show a hash of the whole state"),
    Command(
        "pdb TASK",
        step_commands.python_debugger,
        "Enter pdb at a task's next dispatch",
        "Kernels are uncompiled meanwhile, so `s` steps into them. `c` comes back. What you change "
        "in pdb is discarded.",
    ),
    Command("history", inspect_commands.history, "List the commands so far"),
    Command("help [COMMAND]", _help, "List the commands, or explain one"),
    Command("quit", edit_commands.quit_debugger, "Leave"),
)
COMMANDS = {command.name: command for command in _TABLE}
ALIASES = {name[0]: name for name in ("step", "next", "continue", "break", "print", "quit")}
