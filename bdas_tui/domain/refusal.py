"""The one exception that users are meant to see."""


class Refusal(Exception):
    """Nothing was changed. The message names the cause and the way out."""
