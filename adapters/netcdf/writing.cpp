#include "adapters/netcdf/writing.hpp"

#include <netcdf.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// HDF5 cannot close a file after a failed write, and crashes when it tries to at the program's exit. A handler that is
/// registered later runs sooner, so this one ends the program before that, with the status that it was to have.
void exit_before_hdf5() {
    on_exit(
        [](int status, void* /*unused*/) {
            std::fflush(nullptr);
            std::_Exit(status);
        },
        nullptr);
}

}  // namespace

void write_netcdf(const std::string& path, bool classic, const std::function<void(netCDF::NcFile&)>& fill) {
    using netCDF::NcFile;
    // After a failed write the wrapper's destructor would try to close the file again, and print. So it is not run
    // then.
    auto file = std::make_unique<NcFile>();
    errno = 0;
    try {
        file->open(std::filesystem::absolute(path).string(), NcFile::replace,
                   classic ? NcFile::classic64 : NcFile::nc4);
        int before = 0;
        nc_set_fill(file->getId(), NC_NOFILL, &before);
        fill(*file);
        file->sync();
        file->close();
    } catch (const netCDF::exceptions::NcException& error) {
        const int cause = errno;  // which HDF5's own error hides
        static_cast<void>(file.release());
        if (!classic) exit_before_hdf5();
        std::error_code ignored;
        std::filesystem::resize_file(path, 0, ignored);  // since a file that stays open keeps its room
        if (cause == ENOSPC || cause == EFBIG || cause == EDQUOT)
            throw std::system_error(cause, std::generic_category(), "cannot write " + path);
        throw std::runtime_error("cannot write " + path + ": " + split(error.what(), '\n').front());
    }
}

void describe_time(const netCDF::NcVar& variable) {
    variable.putAtt("standard_name", "time");
    variable.putAtt("units", "seconds since 1970-01-01 00:00:00");
    variable.putAtt("calendar", "proleptic_gregorian");
    variable.putAtt("axis", "T");
}

netCDF::NcVar add_labels(const netCDF::NcFile& file, const netCDF::NcDim& dimension, const std::string& name,
                         const std::vector<std::string>& labels) {
    std::vector<const char*> texts;
    texts.reserve(labels.size());
    for (const std::string& label : labels) texts.push_back(label.c_str());
    netCDF::NcVar variable = file.addVar(name, netCDF::ncString, dimension);
    variable.putVar(texts.data());
    return variable;
}

void copy_attributes(const Dataset& from, const netCDF::NcFile& to) {
    std::array<char, NC_MAX_NAME + 1> name{};
    for (int n = 0; nc_inq_attname(from.id(), NC_GLOBAL, n, name.data()) == NC_NOERR; ++n) {
        nc_type type = NC_NAT;
        nc_inq_atttype(from.id(), NC_GLOBAL, name.data(), &type);
        const std::vector<double> values = from.numbers(nullptr, name.data());
        if (name[0] == '_') continue;
        if (type <= NC_DOUBLE) {
            netCDF::ncCheck(nc_copy_att(from.id(), NC_GLOBAL, name.data(), to.getId(), NC_GLOBAL), __FILE__, __LINE__);
        } else if (type == NC_STRING) {
            to.putAtt(name.data(), from.text(nullptr, name.data()));
        } else {
            // One that overflows is not needed.
            nc_put_att_double(to.getId(), NC_GLOBAL, name.data(), NC_INT, values.size(), values.data());
        }
    }
}

}  // namespace twoscale
