"""Image registration with no settings, from any starting pose, that says when it has failed.

>>> result = isophase.register(fixed, moving)
>>> result.aligned, result.image, result.transform.matrix
"""

from ._errors import DoubtWarning, InputError, InputWarning, IsophaseError
from ._functions import apply, evaluate, fuse, jobs, load, merge, register, run, stabilize, stack, unwarp
from ._result import Result
from ._transform import Transform

__version__ = "0.1.0"
__all__ = ["DoubtWarning", "InputError", "InputWarning", "IsophaseError", "Result", "Transform",
           "apply", "evaluate", "fuse", "jobs", "load", "merge", "register", "run", "stabilize", "stack", "unwarp"]
