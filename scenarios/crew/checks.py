"""The conditions that a scenario expects to hold, on the way and at the end."""

from collections.abc import Mapping

from compool import Compool
from scenarios.loading.loader import Source
from scenarios.quantities.expressions import Value, parse_expression
from scenarios.schema.scenario import Scenario, Step, every_step
from scenarios.text.errors import Mistakes


class Checks:
    def __init__(
        self, scenario: Scenario, source: Source, pool: Compool, names: Mapping[str, Value]
    ) -> None:
        self.failures: list[str] = []
        self._at_end, self._conditions = scenario.expect.at_end, {}
        self.always = scenario.expect.always
        lists = [((*key, "check"), step.check) for key, step in every_step(scenario)]
        lists += [(("expect", "at_end"), self._at_end), (("expect", "always"), self.always)]
        with Mistakes() as mistakes:
            for key, texts in lists:
                for index, text in enumerate(texts):
                    with mistakes.noted(), source.blame(*key, index):
                        self._conditions[text] = parse_expression(text, pool, names).read

    def make(self, step: Step, elapsed: float) -> None:
        self.failures += self._unmet(step.check, f"at {elapsed:.2f} s")

    def newly_broken(self, elapsed: float) -> list[str]:
        """Of what must always hold. Each is told once, when it is first found not to."""
        endings = {
            text: f"it was not so that {text}, which must always hold" for text in self.always
        }
        return [
            f"at {elapsed:.2f} s, {ending}"
            for text, ending in endings.items()
            if not any(told.endswith(ending) for told in self.failures)
            and not self._conditions[text]()
        ]

    def at_end(self, steps_left: list[Step]) -> list[str]:
        """A check that was never reached fails too, or a stuck checklist would pass."""
        unreached = [text for step in steps_left for text in step.check][:1]
        stuck = [f"the flight ended before the check that {text}" for text in unreached]
        return stuck + self._unmet(self._at_end, "at the end")

    def _unmet(self, texts: list[str], when: str) -> list[str]:
        return [f"{when}, it was not so that {t}" for t in texts if not self._conditions[t]()]
