"""The ways in which a symbolic run ends early."""


class Undecided(Exception):
    """Something is not modelled, or not settled. It never counts as proved."""


class Unknown(Undecided):
    """The IR has a construct with no model, as that of a new Clang may."""


class Fault(Exception):
    """The code did what no input may make it do, such as writing out of bounds."""


class Split(Exception):
    """The run cannot go on until it knows this bit: try again with each of its values."""

    def __init__(self, bit: int) -> None:
        super().__init__(bit)
        self.bit = bit
