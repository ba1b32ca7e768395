"""A `draw` statement as a block."""

from collections.abc import Mapping

from rcdsl.document.blocks import Figure, Image, ImageFormat
from rcdsl.document.refusals import error_for
from rcdsl.evaluation.compiler import evaluate
from rcdsl.evaluation.frame import Frame
from rcdsl.evaluation.refusal import Missing, Refusal
from rcdsl.inputs.measures import Bars
from rcdsl.inputs.values import Reading
from rcdsl.program import model
from rcdsl.program.pictures import KINDS
from rcdsl.text import Lang, Text

_CAPTIONS = {
    "moments": Text("Bending moments", "Эпюра изгибающих моментов"),
    "shears": Text("Shear forces", "Эпюра поперечных сил"),
    "interaction": Text("N-M diagram", "Диаграмма N–M"),
    "section": Text("Cross-section", "Поперечное сечение"),
}


def _typed_bars(expr: model.Expr | None, frame: Frame, readings: Mapping[str, Reading]) -> Bars:
    """Follows a name back to the input that it merely repeats."""
    if not isinstance(expr, model.Read):
        return ()
    variable = expr.variable
    if isinstance(variable, model.Step):
        step = next((event for event in frame.log if isinstance(event, model.Step) and event.key == variable.key), None)
        return _typed_bars(step.value if step else None, frame, readings)
    if frame.parent is not None and (argument := frame.argument_for(variable.key)):
        return _typed_bars(argument.value, frame.parent, readings)
    if frame.parent is None and variable.key in readings:
        amount = readings[variable.key].amount
        return amount.bars if amount and amount.value == frame[variable.key] else ()
    return _typed_bars(variable.default if isinstance(variable, model.Given) else None, frame, readings)


def figure(draw: model.Draw, frame: Frame, readings: Mapping[str, Reading], lang: Lang, run: str) -> Figure:
    """`run` is the title of a nested run, which tells its picture from those of its like."""

    def image(format: ImageFormat) -> Image:
        from rcdsl.pictures import picture

        frame.work.reopen()
        values = {}
        for name, expr in draw.arguments.items():
            try:
                values[name] = evaluate(expr, frame)
            except Refusal as refusal:
                if not (isinstance(refusal, Missing) and name in KINDS[draw.kind].optional):
                    raise error_for(refusal) from None
        bars = {name: _typed_bars(draw.arguments[name], frame, readings) for name in values}
        return picture(draw.kind, values, bars, lang, format)

    usual = _CAPTIONS[draw.kind].say(lang)
    caption = draw.remarks.description.say(lang) or usual
    return Figure(f"{caption} ({run})" if run and caption == usual else caption, image)
