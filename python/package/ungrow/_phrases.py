"""Words that agree with a number."""


def counted(count: int, noun: str) -> str:
    """As in "1 node" or "2 nodes"."""
    return f"{count} {noun}{'' if count == 1 else 's'}"
