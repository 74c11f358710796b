"""The picture of a polynomial's nodes."""


class Diagram(str):
    """SVG text that a notebook shows as a picture."""

    def _repr_svg_(self) -> str:
        return str(self)
