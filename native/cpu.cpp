// The module `_cpu`: which kernels this processor can run. It is built with no vector flags.
#include <Python.h>

static PyObject* widths(PyObject*, PyObject*) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2")) {
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
            __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
            return Py_BuildValue("[sss]", "avx512", "avx2", "portable");
        return Py_BuildValue("[ss]", "avx2", "portable");
    }
#endif
    return Py_BuildValue("[s]", "portable");
}

PyMODINIT_FUNC PyInit__cpu() {
    static PyMethodDef methods[] = {{"widths", widths, METH_NOARGS, nullptr}, {}};
    static PyModuleDef module = {
        PyModuleDef_HEAD_INIT, "_cpu", nullptr, -1, methods, nullptr, nullptr, nullptr, nullptr};
    return PyModule_Create(&module);
}
