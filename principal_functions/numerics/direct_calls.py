"""Give each kernel a second way in from Python, which costs a fifth of numba's own.

numba's entry takes its arguments in a new tuple and converts each through several library calls.
For most of our kernels that takes longer than the arithmetic. This entry is a CPython "fast call"
that reads floats and arrays straight from their objects. Given anything unusual, such as a whole
number for a float, it passes the call on to numba's entry. Both run the same machine code.
"""

import ctypes
from contextlib import suppress
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types

_WORD = ctypes.sizeof(ctypes.c_void_p)
_BODY = object.__basicsize__
"""Where an object's own fields begin. Its type is the word before."""
_TUPLE_ITEMS, _ARRAY_SHAPE, _RECORD_DATA = tuple.__basicsize__, _BODY + 2 * _WORD, _BODY + _WORD
_METH_FASTCALL = 0x80
_KNOWN = (np.ndarray, np.record, float, np.float64, tuple, True, False)
"""The objects that an entry compares with. It is bound to these, with numba's entry after them."""
_definitions: list[Any] = []  # CPython keeps pointers into them.


def direct_entry(context: Any, function: Any) -> Any:
    """An LLVM module, to go with the function that numba is compiling."""
    return _Entry(context, function).module


class _MethodDef(ctypes.Structure):
    _fields_ = (
        ("name", ctypes.c_char_p),
        ("address", ctypes.c_void_p),
        ("flags", ctypes.c_int),
        ("doc", ctypes.c_char_p),
    )


def quickest_entry(compiled: Any) -> Any:
    """A function that runs one of numba's compile results, with no search for its types."""
    with suppress(AttributeError):
        if address := compiled.library.get_pointer_to_function(_name_of(compiled.fndesc)):
            definition = _MethodDef(compiled.fndesc.qualname.encode(), address, _METH_FASTCALL)
            _definitions.append(definition)
            signature = ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p
            new_function = ctypes.PYFUNCTYPE(*signature)(("PyCFunction_NewEx", ctypes.pythonapi))
            return new_function(ctypes.byref(definition), (*_KNOWN, compiled.entry_point), None)
    return compiled.entry_point


def _name_of(function: Any) -> str:
    return f"direct.{function.llvm_func_name}"


class _Entry:
    """Writes `PyObject *entry(PyObject *known, PyObject **arguments, Py_ssize_t count)`."""

    def __init__(self, context: Any, function: Any) -> None:
        self._context, self.module = context, context.create_module("direct")
        pointer, size = cgutils.voidptr_t, cgutils.intp_t
        kind = ir.FunctionType(pointer, [pointer, pointer, size])
        entry = ir.Function(self.module, kind, _name_of(function))
        self._known, arguments, count = entry.args
        self._builder = builder = ir.IRBuilder(entry.append_basic_block())
        self._python = python = context.get_python_api(builder)

        self._unusual = entry.append_basic_block("unusual")
        with builder.goto_block(self._unusual):
            python.err_clear()
            numba_entry = self._item(self._known, len(_KNOWN))
            passed = numba_entry, arguments, count, pointer(None)
            builder.ret(self._call("PyObject_Vectorcall", pointer, *passed))

        self._require(builder.icmp_signed("==", count, size(len(function.argtypes))))
        values = [
            self._value(self._load(arguments, i * _WORD), argument_type)
            for i, argument_type in enumerate(function.argtypes)
        ]
        convention, signature = context.call_conv, (function.restype, function.argtypes)
        kind = convention.get_function_type(*signature)
        kernel = ir.Function(self.module, kind, function.llvm_func_name)
        status, result = convention.call_function(
            builder, kernel, *signature, values, attrs=("noinline",)
        )
        with builder.if_then(status.is_ok, likely=True):
            builder.ret(python.from_native_return(function.restype, result, None))
        convention.raise_error(builder, python, status)
        builder.ret(pointer(None))

    def _value(self, given: Any, wanted: Any) -> Any:
        """What the kernel takes for a Python object."""
        builder, its_type = self._builder, self._load(given, _BODY - _WORD)
        if wanted == types.float64:
            self._require(builder.or_(self._is(its_type, float), self._is(its_type, np.float64)))
            return self._load(given, _BODY, ir.DoubleType())
        if wanted == types.int64:
            number = self._call("PyLong_AsLongLong", ir.IntType(64), given)
            self._require(builder.icmp_signed("!=", number, number.type(-1)))  # Perhaps an error.
            return number
        if wanted == types.boolean:
            self._require(builder.or_(is_true := self._is(given, True), self._is(given, False)))
            return is_true
        if isinstance(wanted, types.BaseAnonymousTuple):
            self._require(self._is(its_type, tuple))
            length = self._load(given, _BODY, cgutils.intp_t)
            self._require(builder.icmp_signed("==", length, length.type(len(wanted))))
            items = [self._value(self._item(given, i), each) for i, each in enumerate(wanted)]
            return self._context.make_tuple(builder, wanted, items)
        if isinstance(wanted, types.Array) and wanted.layout == "C":
            self._require(self._is(its_type, np.ndarray))
            return self._array(given, wanted)
        if isinstance(wanted, types.Record):
            record = self._item(self._known, _KNOWN.index(np.record))
            is_one = self._call("PyType_IsSubtype", cgutils.int32_t, its_type, record)
            self._require(cgutils.is_not_null(builder, is_one))
            return self._load(given, _RECORD_DATA, self._context.get_value_type(wanted))
        raise NotImplementedError(wanted)

    def _array(self, given: Any, wanted: Any) -> Any:
        context, builder, size = self._context, self._builder, cgutils.intp_t
        rank = self._load(given, _BODY + _WORD, cgutils.int32_t)
        self._require(builder.icmp_signed("==", rank, rank.type(wanted.ndim)))
        lengths = self._load(given, _ARRAY_SHAPE)
        shape = [self._load(lengths, axis * _WORD, size) for axis in range(wanted.ndim)]
        strides = [size(context.get_abi_sizeof(context.get_data_type(wanted.dtype)))]
        for length in reversed(shape[1:]):
            strides.insert(0, builder.mul(strides[0], length))
        array = context.make_array(wanted)(context, builder)
        data = self._load(given, _BODY, array.data.type)
        layout = {"shape": shape, "strides": strides, "itemsize": strides[-1]}
        context.populate_array(array, data=data, meminfo=None, **layout)
        return array._getvalue()

    def _require(self, condition: Any) -> None:
        usual = self._builder.append_basic_block()
        self._builder.cbranch(condition, usual, self._unusual).set_weights([99, 1])
        self._builder.position_at_end(usual)

    def _is(self, given: Any, known: object) -> Any:
        wanted = self._item(self._known, _KNOWN.index(known))
        return self._builder.icmp_unsigned("==", given, wanted)

    def _item(self, items: Any, index: int) -> Any:
        return self._load(items, _TUPLE_ITEMS + index * _WORD)

    def _load(self, base: Any, offset: int, kind: Any = cgutils.voidptr_t) -> Any:
        place = self._builder.gep(base, [cgutils.intp_t(offset)])
        return self._builder.load(self._builder.bitcast(place, kind.as_pointer()))

    def _call(self, name: str, returned: Any, *arguments: Any) -> Any:
        kind = ir.FunctionType(returned, [argument.type for argument in arguments])
        function = cgutils.get_or_insert_function(self.module, kind, name)
        return self._builder.call(function, arguments)
