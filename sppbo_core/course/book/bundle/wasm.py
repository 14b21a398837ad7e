"""Compiles the numba kernels to WebAssembly: `python wasm.py FOLDER`, in a process of its own.

numba turns each kernel into LLVM's language, and llvmlite, which numba brings, can compile that for
WebAssembly too. So the page runs the very same kernels. `kernels/in_page.py` calls them.
"""

import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

_TRIPLE = "wasm32-unknown-emscripten"
_CUSTOM, _IMPORTS, _ELEMENTS, _DATA = 0, 2, 9, 11  # kinds of section in a module
# The section that marks a library for Emscripten. It asks for no memory and no table of its own.
_LIBRARY = b"\x08dylink.0\x01\x04\0\0\0\0"


def write_kernels(folder: Path) -> None:
    # Unoptimised code has nothing of this processor in it. With an empty cache, numba must compile.
    os.environ.update(NUMBA_OPT="0", NUMBA_LOOP_VECTORIZE="0", NUMBA_CPU_NAME="generic")
    os.environ.update(NUMBA_CPU_FEATURES="", NUMBA_CACHE_DIR=str(folder / "numba"))
    from sppbo_core.kernels.native import ENTRIES
    from sppbo_core.warm_up import warm_up

    warm_up()
    kinds = {name: list(_kinds(kernel.signatures[0])) for name, kernel in ENTRIES.items()}
    (folder / "kernels.json").write_text(json.dumps(kinds), encoding="utf-8")
    (folder / "kernels.so").write_bytes(as_library(_compiled(ENTRIES)))


def as_library(compiled: bytes) -> bytes:
    """An object file that has no data needs no linker: only a mark, and Emscripten's names."""
    library = compiled[:8] + bytes([_CUSTOM, len(_LIBRARY)]) + _LIBRARY
    for kind, body in _sections(compiled[8:]):
        if kind in (_ELEMENTS, _DATA):
            raise ValueError("a kernel has constant data or a table, which would need a linker")
        if kind == _IMPORTS:
            body = body.replace(b"\x0f__linear_memory", b"\x06memory")
        if kind != _CUSTOM:  # those are notes for a linker
            library += _section(kind, body)
    return library


def _compiled(kernels: dict[str, Any]) -> bytes:
    import llvmlite.binding as llvm

    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    machine = llvm.Target.from_triple(_TRIPLE).create_target_machine(
        cpu="generic", features="+simd128", opt=3, reloc="static", codemodel="default"
    )

    def parsed(text: str) -> Any:
        lines = [line for line in text.splitlines() if not line.startswith("target ")]
        module = llvm.parse_assembly("\n".join(lines))
        module.triple, module.data_layout = _TRIPLE, str(machine.target_data)
        return module

    whole = parsed("")
    for name, kernel in kernels.items():
        [signature] = kernel.signatures
        module = parsed(kernel.inspect_llvm(signature))
        function = module.get_function(kernel.overloads[signature].fndesc.mangled_name)
        module.link_in(parsed(_doorway(name, function)))
        for value in *module.functions, *module.global_variables:
            if value.name != name and not value.is_declaration:
                value.linkage = "internal"  # so that what only Python would call is dropped
        whole.link_in(module)
    tuning = llvm.create_pipeline_tuning_options(speed_level=3)
    tuning.loop_vectorization = tuning.slp_vectorization = True
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(whole, passes)
    whole.verify()
    return machine.emit_object(whole)


def _doorway(name: str, function: Any) -> str:
    """A function that reads the kernel's hundreds of arguments from a row of 8-byte slots."""
    types = [str(argument.type) for argument in function.arguments][2:]  # after result and error
    lines = [
        f'declare i32 @"{function.name}"(ptr, ptr, {", ".join(types)})',
        f'define i32 @{name}(ptr %slots) "wasm-export-name"="{name}" {{',
        "%result = alloca ptr",
        "%error = alloca ptr",
    ]
    for k, kind in enumerate(types):
        lines.append(f"%at{k} = getelementptr i64, ptr %slots, i32 {k}")
        lines.append(f"%value{k} = load {kind}, ptr %at{k}")
    values = ", ".join(f"{kind} %value{k}" for k, kind in enumerate(types))
    call = f'call i32 @"{function.name}"(ptr %result, ptr %error, {values}) alwaysinline'
    return "\n".join([*lines, f"%status = {call}", "ret i32 %status", "}"])


def _kinds(types: Any) -> Iterator[tuple[str, int]]:
    """The type and the number of axes of each argument, with tuples taken apart."""
    from numba import types as numba_types

    for kind in types:
        if isinstance(kind, numba_types.BaseTuple):
            yield from _kinds(kind)
        else:
            yield str(getattr(kind, "dtype", kind)), getattr(kind, "ndim", 0)


def _sections(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Each is a kind, a size in groups of seven bits, and a body."""
    while data:
        end = next(at for at in range(1, 6) if data[at] < 128) + 1
        size = sum((byte & 127) << 7 * place for place, byte in enumerate(data[1:end]))
        yield data[0], data[end : end + size]
        data = data[end + size :]


def _section(kind: int, body: bytes) -> bytes:
    # The size takes five bytes of seven bits each. The eighth bit says that another byte follows.
    size = [(len(body) >> (7 * place)) & 127 for place in range(5)]
    for place in range(4):
        size[place] |= 128
    return bytes([kind, *size]) + body


if __name__ == "__main__":
    write_kernels(Path(sys.argv[1]))
