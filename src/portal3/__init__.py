"""Find, exactly, the one new two-way link that saves the most travel time.

>>> import portal3
>>> best = portal3.solve([[0, 4, 2], [3, 0, 6], [5, 1, 0]], [0, 1, 2, 0])
>>> best.baseline, best.portal, best.total
(12, (0, 1), 3)

The names in `__all__` are public. Every module whose name starts with an underscore is private.
"""

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "Leg",
    "NetworkSolution",
    "Option",
    "Solution",
    "route",
    "savings",
    "solve",
    "solve_network",
]

TYPE_CHECKING = False  # importing `typing` would cost every start several milliseconds
if TYPE_CHECKING:
    from portal3._errors import InputError
    from portal3._network.api import solve_network
    from portal3._rooms.api import route, savings, solve
    from portal3._solution import Leg, NetworkSolution, Option, Solution
else:
    # Names load on first use, so that the command pays for none of them.
    _HOMES = {
        "InputError": "_errors",
        "solve_network": "_network.api",
        **dict.fromkeys(["route", "savings", "solve"], "_rooms.api"),
        **dict.fromkeys(["Leg", "NetworkSolution", "Option", "Solution"], "_solution"),
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'portal3' has no attribute {name!r}")
        return getattr(__import__(f"portal3.{_HOMES[name]}", fromlist=[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
