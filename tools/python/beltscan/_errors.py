"""The exceptions. Each message is one line that names the cause."""


class Error(Exception):
    """What beltscan's own exceptions have in common."""


class UsageError(Error, ValueError):
    """An option that is unknown, or that cannot be met."""


class ImageError(Error, ValueError):
    """An image that cannot be read: empty, too large, or of no known kind."""
