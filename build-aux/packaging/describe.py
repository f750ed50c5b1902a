# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes a program's man page and shell completion from what it answers to --help.

Usage: describe.py PROGRAM VERSION MAN BASH ZSH
"""
import os
import re
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

PURPOSES = {
    "roadwright": "revise road maps from new imagery",
    "roadwright-cli": "trace, extract and revise road maps without a window",
}
# A value with any other name may be a file, and is completed as one.
NOT_FILES = re.compile(r"[A-Z]|METRES|CRS|NAME|TEXT|SIZE|FACTOR|[A-Z]/[A-Z]|.*,.*")
OPTION = re.compile(r"  (?:(-\w), )?(--[\w-]+)(?:=(.+?))? {2,}(\S.*)")

MAN_ENDING = r""".SH EXIT STATUS
0 for success, 1 for bad input or failure, and 2 for bad usage.
.SH ENVIRONMENT
.TP
.B ROADWRIGHT_THREADS
How many threads to use.
The default is one for each processor.
.SH SEE ALSO
.BR {other} (1)
.PP
The manual is \fIshare/roadwright/manual/index.html\fR under the prefix of the installation.
F1 in the window opens it.
"""

BASH = """# Completion for {name}, made from its --help.
{function}()
{{
  local cur prev words cword split options
  _init_completion -s || return

{body}
  if ! $split && [[ $cur == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$options" -- "$cur")
  else
    _filedir
  fi
}}
complete -F {function} {name}
"""


@dataclass
class Option:
    flags: list[str]
    value: str
    text: str
    choices: list[str]


@dataclass
class Command:
    name: str  # empty for a program that has no commands
    usage: str
    summary: str
    options: list[Option]


def ask(*words: str) -> str:
    return subprocess.check_output([*words, "--help"], encoding="utf-8",
                                   env={**os.environ, "LC_ALL": "C.UTF-8", "LANGUAGE": ""})


def read_command(name: str, text: str) -> Command:
    """@text is in the form of GOptionContext: usage, summary, and groups of options."""
    heading, summary, *groups = text.strip().split("\n\n")
    usage = heading.splitlines()[1].strip()
    options = []
    for line in (line for group in groups for line in group.splitlines()[1:]):
        found = OPTION.fullmatch(line)
        if not found:
            sys.exit(f"{usage}: this line of --help is not an option: {line}")
        short, flag, value, effect = found.groups("")
        choices = re.search(rf"{flag} ([a-z][\w-]*(?:\|[\w-]+)+)", f"{usage} {flag} {value}")
        options.append(Option([short, flag] if short else [flag], value, effect,
                              choices[1].split("|") if choices else []))
    options.sort(key=lambda option: "--help" in option.flags)
    return Command(name, usage, summary, options)


def read_program(program: str) -> list[Command]:
    text = ask(program)
    if " COMMAND " not in text.splitlines()[0]:
        return [read_command("", text)]
    return [read_command(name, ask(program, name)) for name in re.findall(r"^  (\S+)", text, re.M)]


def roff(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("…", "...")
    text = re.sub(r"^(?=[.'])", r"\\&", text, flags=re.M)
    return "".join(letter if letter.isascii() else rf"\[u{ord(letter):04X}]" for letter in text)


def man_options(command: Command) -> list[str]:
    lines = []
    for option in command.options:
        flags = ", ".join(rf"\fB{roff(flag)}\fR" for flag in option.flags)
        value = rf"=\fI{roff(option.value)}\fR" if option.value else ""
        lines += [".TP", flags + value, roff(option.text)]
    return lines


def man(name: str, version: str, commands: list[Command]) -> str:
    day = time.strftime("%F", time.gmtime(int(os.environ.get("SOURCE_DATE_EPOCH", time.time()))))
    lines = [f'.TH {roff(name.upper())} 1 {day} "Roadwright {version}" "User Commands"',
             ".nh", ".ad l", ".SH NAME", rf"{roff(name)} \- {PURPOSES[name]}", ".SH SYNOPSIS"]
    if commands[0].name:
        lines += [rf"\fB{roff(name)}\fR \fICOMMAND\fR [\fIOPTION\fR...]", ".br",
                  rf"\fB{roff(name)} \-\-help\fR | \fB\-\-version\fR", ".SH DESCRIPTION",
                  r"Runs the same jobs as \fBroadwright\fR(1), and needs no display.",
                  "Results go to standard output, and messages and progress to standard error.",
                  ".SH COMMANDS"]
        for command in commands:
            lines += [f".SS {roff(command.name)}", rf"\fB{roff(command.usage)}\fR", ".PP",
                      roff(command.summary), *man_options(command)]
    else:
        lines += [rf"\fB{roff(commands[0].usage)}\fR", ".SH DESCRIPTION",
                  roff(commands[0].summary), ".SH OPTIONS", *man_options(commands[0])]
    other = next(other for other in PURPOSES if other != name)
    return "\n".join([*lines, MAN_ENDING.format(other=roff(other))])


def indent(lines: list[str]) -> list[str]:
    return ["  " + line for line in lines]


def bash_offer(words: list[str]) -> str:
    return f'mapfile -t COMPREPLY < <(compgen -W {shlex.quote(" ".join(words))} -- "$cur")'


def bash_command(command: Command) -> list[str]:
    lines = ["case $prev in"]
    for option in command.options:
        if option.choices:
            lines.append(f"{'|'.join(option.flags)}) {bash_offer(option.choices)}; return ;;")
        elif NOT_FILES.fullmatch(option.value):
            lines.append(f"{'|'.join(option.flags)}) return ;;")
    flags = " ".join(flag for option in command.options for flag in option.flags)
    return [*lines, "esac", f"options={shlex.quote(flags)}"]


def bash(name: str, commands: list[Command]) -> str:
    if commands[0].name:
        first = [command.name for command in commands] + ["--help", "--version"]
        lines = ["if ((cword == 1)); then", *indent([bash_offer(first), "return"]), "fi",
                 "case ${words[1]} in"]
        for command in commands:
            lines += [f"{command.name})", *indent([*bash_command(command), ";;"])]
        lines.append("esac")
    else:
        lines = bash_command(commands[0])
    return BASH.format(name=name, function="_" + name.replace("-", "_"),
                       body="\n".join(indent(lines)))


def zsh_command(command: Command) -> list[str]:
    specs = []
    for option in command.options:
        text = re.sub(r"[][:\\]", r"\\\g<0>", option.text)
        action = (f"({' '.join(option.choices)})" if option.choices
                  else " " if NOT_FILES.fullmatch(option.value) else "_files")
        value = ":{}:{}".format(option.value.replace(":", r"\:"), action) if option.value else ""
        specs += [f"{flag}{'=' if value and flag.startswith('--') else ''}[{text}]{value}"
                  for flag in option.flags]
    return ["_arguments \\", *(f"  {shlex.quote(spec)} \\" for spec in specs), "  '*:file:_files'"]


def zsh(name: str, commands: list[Command]) -> str:
    lines = [f"#compdef {name}", f"# Completion for {name}, made from its --help."]
    if commands[0].name:
        entries = [shlex.quote(f"{command.name}:{command.summary}") for command in commands]
        lines += ["local -a entries=(", *indent(entries), ")", "if ((CURRENT == 2)); then",
                  "  _describe command entries", "  return", "fi", "shift words", "((CURRENT--))",
                  "case $words[1] in"]
        for command in commands:
            lines += [f"{command.name})", *indent([*zsh_command(command), ";;"])]
        lines.append("esac")
    else:
        lines += zsh_command(commands[0])
    return "\n".join(lines) + "\n"


def main(program: str, version: str, *outputs: str) -> None:
    name, commands = Path(program).name, read_program(program)
    texts = man(name, version, commands), bash(name, commands), zsh(name, commands)
    for output, text in zip(outputs, texts, strict=True):
        Path(output).write_text(text, "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
