"""Pictures that belong to one page of the course. They keep drawing code out of the notebooks."""

from moakit.plot.course.series import curves

__all__ = ["curves"]
