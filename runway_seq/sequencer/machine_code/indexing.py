"""Compiles array look-ups without the test for a negative index, which saves a sixth of the time.

So a kernel may count from an array's end only with a constant, or in a slice. With
NUMBA_BOUNDSCHECK=1 any other negative index raises an IndexError.
"""

from typing import Any

from numba.core import compiler, compiler_machinery, ir, typed_passes, types

_Compiler: Any = compiler.Compiler
_Pass: Any = compiler_machinery.FunctionPass


class KernelCompiler(_Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> list[Any]:
        pipeline = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.add_pass_after(_UnsignedIndices, typed_passes.NopythonRewrites)
        pipeline.finalize()
        return [pipeline]


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class _UnsignedIndices(_Pass):  # type: ignore[misc]
    _name = "runway_seq_unsigned_indices"

    def __init__(self) -> None:  # numba declares it abstract
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for node, signature in list(state.calltypes.items()):
            reads = isinstance(node, ir.Expr) and node.op == "getitem"
            writes = isinstance(node, ir.SetItem)
            if (reads or writes) and isinstance(signature.args[0], types.Array):
                array, index, *value = signature.args
                del state.calltypes[node]
                state.calltypes[node] = signature.replace(args=(array, _unsigned(index), *value))
        return True


def _unsigned(index: Any) -> Any:
    if isinstance(index, (types.Tuple, types.UniTuple)):
        return types.BaseTuple.from_types([_unsigned(each) for each in index.types])
    return types.uintp if isinstance(index, types.Integer) else index
