"""The view behind `course.predict`. The outcome stays in Python until the reader has committed."""

from collections.abc import Callable
from typing import Any, Protocol

from ..base import LiveView


class Asked(Protocol):
    """What the view needs of a prediction; `course.predictions` has the kinds."""

    @property
    def question(self) -> str: ...
    @property
    def why(self) -> str: ...
    @property
    def outcome(self) -> Any: ...
    def form(self) -> dict[str, Any]: ...
    def accept(self, guess: Any) -> Any: ...
    def truth(self) -> Any: ...
    def result(self) -> str: ...
    def compare(self, guess: Any) -> tuple[bool | None, str]: ...
    def folded(self, name: str, hides: str | None) -> str: ...


class PredictionView(LiveView):
    script = "prediction/prediction.js"
    # The outcome that the book's build found. It serves if the page lacks a library to compute it.
    known_outcome: Any = None

    def __init__(
        self,
        name: str,
        prediction: Asked,
        hides: str | None,
        tell: Callable[[bool], None] = lambda is_answered: None,
    ) -> None:
        """tell: hears True after a guess, and False after *Start over*."""
        self._tell = tell
        self.name, self.prediction, self._hides = name, prediction, hides
        self._reveal: dict[str, Any] | None = None
        super().__init__()

    def scene(self) -> dict[str, Any]:
        asked = {"text": self.prediction.question, "form": self.prediction.form()}
        return asked | {"name": self.name, "hides": self._hides}

    def frame(self) -> dict[str, Any]:
        return {"reveal": self._reveal}

    def alt(self) -> str:
        return f"Predict: {self.prediction.question}"

    def stand_in(self) -> tuple[dict, dict]:
        """No picture, since it could not be folded."""
        return {"text/html": self.prediction.folded(self.name, self._hides)}, {}

    def do_commit(self, guess: Any) -> None:
        """None stands for "Just show me"."""
        prediction, verdict, reply = self.prediction, "shown", ""
        try:
            _ = prediction.outcome
        except (ModuleNotFoundError, NameError):  # the name may be that of a missing library
            if self.known_outcome is None:
                raise
            vars(prediction)["outcome"] = self.known_outcome
        if guess is not None:
            guess = prediction.accept(guess)
            hit, reply = prediction.compare(guess)
            verdict = {True: "hit", False: "miss", None: "tie"}[hit]
        self._reveal = {
            "guess": guess,
            "truth": prediction.truth(),
            "verdict": verdict,
            "reply": " ".join(f"{reply} {prediction.result()}".split()),
            "why": prediction.why,
        }
        self._tell(True)

    def do_again(self) -> None:
        self._reveal = None
        self._tell(False)
