#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <mutex>
#include <span>

#include "plugin/workflow/job.hpp"

// What the parts of the module twoscale._core share. Arrays cross as Python's buffers, so that one build serves any
// version of NumPy.

namespace twoscale::python {

namespace py = pybind11;

/// An array that NumPy takes without a copy.
template <class Value>
struct Numbers {
    std::vector<Value> values;
};

template <class Value>
[[nodiscard]] py::object to_python(std::vector<Value> values) {
    return py::cast(Numbers<Value>{std::move(values)});
}

/// A copy of a flat and contiguous array of doubles.
[[nodiscard]] std::vector<double> from_python(const py::buffer& buffer);

/// For work that has released the GIL. The result throws what Python's signal handlers raise, as on Ctrl-C.
[[nodiscard]] std::function<void()> signal_check();

/// NetCDF and UDUNITS serve one thread at a time. Release the GIL before asking for this.
[[nodiscard]] std::unique_lock<std::mutex> lock_readers();

/// The case of a call such as `hindcast`, which `caller` names. Throws InputError unless its wind is that of a point.
[[nodiscard]] Case point_case(Communicator& comm, const std::string& text, const std::string& caller);

void bind_cases(py::module_& module);
void bind_site(py::module_& module);
void bind_theory(py::module_& module);

}  // namespace twoscale::python
