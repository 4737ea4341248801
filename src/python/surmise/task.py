"""A learning task, and all that can be done with one."""

from __future__ import annotations

import ctypes
import json
import os
from collections.abc import Iterable, Sequence
from typing import Any, Callable, Literal, NoReturn

from ._job import Job, ask_at_once, text_of
from ._library import CParts, CQuestion, Handle, ResultCallback, RuleCallback, TextCallback, library
from ._records import decode, decode_output
from .explanations import CaseDetail, Explanation, Inspection, RuleExplanation
from .inputs import Example, Ordering, Source, Text, listed, whole_number
from .inputs import c_examples, c_inputs, c_orderings, c_text, c_texts
from .results import Classification, Evaluation, Format, KnownOptions, Prediction, Progress, Result, Rule

Hypothesis = Result | Source | Sequence[Rule | str]


def options() -> KnownOptions:
    """Every keyword of reading, learning and solving, and every setting and preset, each with its help."""
    return decode(KnownOptions, json.loads(ask_at_once(Job("options").handle, "options")[0]))


def _c_hypothesis(hypothesis: Hypothesis) -> Any:
    if isinstance(hypothesis, (Text, os.PathLike)):
        return c_inputs([hypothesis])
    rules = [hypothesis.program] if isinstance(hypothesis, Result) else listed(hypothesis)
    if not all(isinstance(rule, (str, Rule)) for rule in rules):
        raise TypeError(f"a hypothesis is a Result, a program's text, a Path or rules, not {hypothesis!r}")
    return c_inputs([Text("\n".join(map(str, rules)), "<hypothesis>")])


def _result(job: Handle, pointer: Handle | int) -> Result:
    program = text_of(library.surmise_result_program(pointer))
    owner = pointer if isinstance(pointer, Handle) else None
    return decode_output(
        Result, ask_at_once(job, "result_describe", pointer), _program=program, _handle=owner
    )


class Task:
    """A learning task, made by `Task.read` or `Task.build`. It is immutable, and threads may share it.

    Every call takes these keywords, which hold for that call alone:

    - `time_limit`: in seconds, 60 by default; 0 for none.
    - `memory_limit`: the megabytes by which the process may grow, 2048 by default; 0 for none.
    - `threads`: by default, as many as the process has cores.
    - `on_warning`: takes each `Diagnostic`, which is otherwise issued as a `TaskWarning`.
    - `cancel`: a `threading.Event` that ends the call as a limit does.

    Bad input raises `InputError`. At a limit `learn` returns the best so far, and other calls raise
    `LimitError`. Callbacks run on the caller's thread. One that returns False ends the call as a limit does,
    and what one raises is raised by the call.

    A *hypothesis* is a `Result`, the text of a program, a list of rules, or the `Path` of a file.
    """

    format: Format
    example_count: int
    test_count: int
    files: list[str]
    """Each file that it was read from, with included ones."""
    _handle: Handle

    def __init__(self) -> None:
        raise TypeError("make a task with Task.read or Task.build")

    @classmethod
    def _make(cls, job: Job, function: str, *arguments: Any) -> Task:
        task = cls.__new__(cls)
        task._handle = Handle(library.surmise_task_free)
        job.call(function, *arguments, task._handle.place())
        vars(task).update(json.loads(ask_at_once(job.handle, "task_describe", task._handle)[0]))
        return task

    @classmethod
    def read(
        cls,
        *inputs: Source | Sequence[Source],
        examples: Source | Sequence[Source] = (),
        rules: Hypothesis | None = None,
        format: Format | None = None,
        target: str | None = None,
        noisy: bool = False,
        max_body: int | None = None,
        **options: Any,
    ) -> Task:
        """Reads files, a Popper folder or `Text`s as one task. A string is a path here.

        The examples and tests of `examples` replace the task's own. `target` is the column of a table to
        predict; with `rules`, a table is read as those need it, for `classify`. `surmise.options()` lists the
        other keywords, among them settings such as `maxvars`.
        """
        job = Job("read", format=format, target=target, noisy=noisy, max_body=max_body, **options)
        own, others = c_inputs([one for given in inputs for one in listed(given)]), c_inputs(listed(examples))
        saved = None if rules is None else _c_hypothesis(rules)
        return cls._make(job, "task_read", own, len(own), others, len(others), saved)

    @classmethod
    def from_text(cls, text: str | bytes, name: str = "<text>", **options: Any) -> Task:
        """Reads a task in any format from a string. It takes the keywords of `read`."""
        return cls.read(Text(text, name), **options)

    @classmethod
    def build(
        cls,
        background: str | Iterable[str] = "",
        head_modes: str | Iterable[str] = (),
        body_modes: str | Iterable[str] = (),
        examples: Iterable[Example] = (),
        *,
        choice_modes: str | Iterable[str] = (),
        condition_modes: str | Iterable[str] = (),
        weak_modes: str | Iterable[str] = (),
        orderings: Iterable[Ordering] = (),
        **options: Any,
    ) -> Task:
        """Makes a task of parts that mean what they do in a `.las` file. A mode is like `flies(var(bird))`.

        The background is a program or its lines, and may hold directives. Choice, condition and weak modes
        are as in `#modeha`, `#modec` and `#modeo`. The other keywords are those of `read`.
        """
        modes = map(c_texts, (head_modes, body_modes, choice_modes, condition_modes, weak_modes))
        cases, pairs = c_examples(listed(examples)), c_orderings(listed(orderings))
        parts = CParts(c_text("\n".join(listed(background))), *modes, cases, len(cases), pairs, len(pairs))
        return cls._make(Job("read", **options), "task_build", parts)

    def learn(
        self,
        *,
        strategy: Literal["joint", "single-example"] = "joint",
        first: bool = False,
        prove: bool = False,
        folds: int = 0,
        optima: int = 1,
        try_remedies: bool = True,
        stop_early: bool | None = None,
        statistics: bool = False,
        on_better: Callable[[Result], object] | None = None,
        on_progress: Callable[[Progress], object] | None = None,
        **options: Any,
    ) -> Result:
        """Finds the hypothesis of least score, and applies it to the tests.

        With `first`, it stops at the first good one. With `stop_early`, which is the default unless a
        `time_limit` is given, it ends once a proof is out of reach. With `prove`, it goes on to a proof,
        on a table too. `folds` cross-validates first. With `try_remedies`, a task without a solution takes
        up to 10 s more, and its diagnosis lists the changes that help. `optima` is the most optimal
        hypotheses to find, or 0 for all; those beyond the first are in `other_optima`.

        Ctrl-C ends the search, and the KeyboardInterrupt has the best result so far as its `result`.
        """
        job = Job(
            "learn",
            strategy=strategy,
            first=first,
            prove=prove,
            folds=folds,
            optima=optima,
            try_remedies=try_remedies,
            stop_early="time_limit" not in options if stop_early is None else stop_early,
            statistics=statistics,
            **options,
        )
        mailbox, better = job.mailbox, ResultCallback(0)
        if on_better:
            listen, job_handle = on_better, job.handle

            def pass_on(pointer: int) -> bool:
                # The pointer is good only until this returns, which after Ctrl-C it does at once.
                result = _result(job_handle, pointer)
                return mailbox.ask(lambda: listen(result))

            better = mailbox.callback(ResultCallback, pass_on)
        if on_progress:
            job.listen(library.surmise_job_on_progress, Progress, on_progress)
        handle = Handle(library.surmise_result_free)
        try:
            job.call("learn", self._handle, better, None, handle.place())
        except KeyboardInterrupt as interrupt:
            setattr(interrupt, "result", _result(job.handle, handle) if handle else None)
            raise
        return _result(job.handle, handle)

    def predict(self, hypothesis: Hypothesis, **job: Any) -> list[Prediction]:
        """Whether each test is valid under a hypothesis."""
        output = Job("predict", **job).ask("predictions", self._handle, _c_hypothesis(hypothesis))
        return [decode(Prediction, one) for one in json.loads(output[0])]

    def evaluate(self, hypothesis: Hypothesis, **job: Any) -> Evaluation:
        """Coverage, accuracy, precision, recall and F1 on the examples, and the verdict on each test."""
        output = Job("evaluate", **job).ask("evaluate", self._handle, _c_hypothesis(hypothesis))
        return decode_output(Evaluation, output)

    def classify(self, hypothesis: Hypothesis, **job: Any) -> Classification:
        """The class of each row of a table. Read a new table with `rules=hypothesis` first."""
        output = Job("classify", **job).ask("classify", self._handle, _c_hypothesis(hypothesis))
        return decode_output(Classification, output)

    def explain(
        self,
        hypothesis: Hypothesis,
        *,
        example: str | int | None = None,
        test: str | int | None = None,
        atom: str | None = None,
        versus: str | int | None = None,
        **job: Any,
    ) -> Explanation:
        """Why an example is covered, a test is valid or an atom holds there, or why not.

        In a table, `example` is a row's number or a cell that it alone has. With no question, it explains the
        first few uncovered examples and invalid tests. With `versus`, a second example, it says which of the
        two the weak constraints prefer.
        """
        parts = (example, test, atom, versus)
        question = CQuestion(*(None if part is None else c_text(str(part)) for part in parts))
        output = Job("explain", **job).ask("explain", self._handle, _c_hypothesis(hypothesis), question)
        return decode_output(Explanation, output)

    def inspect(self, hypothesis: Hypothesis, most: int = 100, **job: Any) -> Inspection:
        """Up to `most` of the examples in full, and as many tests and orderings."""
        arguments = self._handle, _c_hypothesis(hypothesis), whole_number("most", most)
        return decode(Inspection, json.loads(Job("inspect", **job).ask("inspect", *arguments)[0]))

    def details(self, hypothesis: Hypothesis, most: int = 100, **job: Any) -> list[CaseDetail]:
        """The reasons for each case that `inspect` gives, the failing ones first."""
        own = Job("details", **job)
        texts: list[bytes] = []
        visit = own.mailbox.callback(TextCallback, texts.append)
        own.call("details", self._handle, _c_hypothesis(hypothesis), whole_number("most", most), visit, None)
        return [decode(CaseDetail, json.loads(text)) for text in texts]

    def rules(self, cost_limit: int, *, most: int | None = None, **job: Any) -> list[Rule]:
        """The rules of the bias that cost less than `cost_limit`, by rising cost, or the first `most`."""
        own = Job("rules", **job)
        rules: list[Rule] = []

        def add(text: bytes, cost: int) -> bool:
            rules.append(Rule(text_of(text), cost))
            return len(rules) != most

        if most is None or whole_number("most", most) > 0:
            visit = own.mailbox.callback(RuleCallback, add)
            own.call("rules", self._handle, whole_number("cost_limit", cost_limit), visit, None)
        return rules

    def count_rules(self, cost_limit: int, **job: Any) -> int:
        """The number of rules of the bias that cost less than `cost_limit`."""
        count, limit = ctypes.c_uint64(), whole_number("cost_limit", cost_limit)
        Job("count_rules", **job).call("count_rules", self._handle, limit, ctypes.byref(count))
        return count.value

    def explain_rule(self, rule: str | Rule, **job: Any) -> RuleExplanation:
        """A rule's cost term by term, or what keeps it out of the rule space. Its guards may be left out."""
        output = Job("explain_rule", **job).ask("explain_rule", self._handle, c_text(str(rule)))
        return decode_output(RuleExplanation, output)

    def to_ilasp(self, **job: Any) -> str:
        """The text of an ILASP task with the same examples. Only for a competition task."""
        return Job("to_ilasp", **job).ask("to_ilasp", self._handle)[1]

    def __repr__(self) -> str:
        return f"<Task {self.format}: {self.example_count} examples, {self.test_count} tests>"

    def __copy__(self) -> Task:
        return self

    def __deepcopy__(self, memo: object) -> Task:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Task cannot be pickled; read it again in the other process")
