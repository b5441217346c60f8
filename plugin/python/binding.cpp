#include "plugin/python/binding.hpp"

#include <sys/mman.h>

#include <chrono>

#include "adapters/text/decode.hpp"
#include "coupler/core/version.hpp"

namespace twoscale::python {
namespace {

template <class Value>
void bind_numbers(py::module_& module, const char* name) {
    py::class_<Numbers<Value>>(module, name, py::buffer_protocol()).def_buffer([](Numbers<Value>& numbers) {
        return py::buffer_info(numbers.values.data(), std::ssize(numbers.values));
    });
}

void raise_input_error(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param): pybind11's type
    try {
        if (thrown) std::rethrow_exception(thrown);
    } catch (const InputError& error) {
        const auto& [code, cause, remedy] = error.parts();
        PyErr_SetObject(py::module_::import("twoscale._errors").attr("InputError").ptr(),
                        py::make_tuple(code, valid_utf8(cause), valid_utf8(remedy)).ptr());
    }
}

/// The descriptor of a file that lies only in memory. conda-forge's Python lacks os.memfd_create.
int memory_file() {
    const int descriptor = memfd_create("twoscale", MFD_CLOEXEC);
    if (descriptor < 0) throw std::system_error(errno, std::generic_category(), "cannot hold a table in memory");
    return descriptor;
}

}  // namespace

std::vector<double> from_python(const py::buffer& buffer) {
    const py::buffer_info array = buffer.request();
    if (array.format != "d" || array.ndim != 1 || (array.size > 1 && array.strides[0] != sizeof(double)))
        throw py::type_error("expected a flat and contiguous array of doubles");
    const auto* first = static_cast<const double*>(array.ptr);
    return {first, first + array.size};
}

std::function<void()> signal_check() {
    using Clock = std::chrono::steady_clock;
    // To take the GIL from a busy thread costs some milliseconds.
    return [last = Clock::now()]() mutable {
        if (Clock::now() - last < std::chrono::milliseconds(50)) return;
        const py::gil_scoped_acquire with_gil;
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        last = Clock::now();
    };
}

std::unique_lock<std::mutex> lock_readers() {
    static std::mutex readers;
    return std::unique_lock(readers);
}

Case point_case(Communicator& comm, const std::string& text, const std::string& caller) {
    Case settings = case_from_text(comm, text, caller);
    if (settings.at_point()) return settings;
    const std::string first = find_files(settings.control, "", caller).front();
    throw InputError("not-wind-at-point",
                     first + " is a weather model's output, or has no variables that are known as a wind",
                     "For a model's output, write a case file and call run_case. Otherwise name the variables as in "
                     "time, speed_100m and direction_100m, or say what they hold under series.columns.");
}

}  // namespace twoscale::python

PYBIND11_MODULE(_core, module) {
    using namespace twoscale::python;
    module.attr("version") = twoscale::version();
    py::register_local_exception_translator(raise_input_error);
    bind_numbers<double>(module, "Doubles");
    bind_numbers<float>(module, "Floats");
    module.def("memory_file", memory_file);
    bind_cases(module);
    bind_site(module);
    bind_theory(module);
}
