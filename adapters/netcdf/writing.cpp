#include "adapters/netcdf/writing.hpp"

#include <fcntl.h>
#include <netcdf.h>

#include <filesystem>

#include "adapters/files/files.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {

void write_netcdf(const std::string& path, bool classic, const std::function<void(netCDF::NcFile&)>& fill) {
    using netCDF::NcFile;
    // After a failed write the wrapper's destructor would try to close the file again, and print. So it is not run
    // then.
    auto file = std::make_unique<NcFile>();
    try {
        file->open(std::filesystem::absolute(path).string(), NcFile::replace,
                   classic ? NcFile::classic64 : NcFile::nc4);
        int before = 0;
        nc_set_fill(file->getId(), NC_NOFILL, &before);
        fill(*file);
        file->sync();
        file->close();
    } catch (const netCDF::exceptions::NcException& error) {
        static_cast<void>(file.release());
        throw std::runtime_error("cannot write " + path + ": " + split(error.what(), '\n').front());
    }
}

void write_netcdf4(const std::string& path, std::size_t bytes, const std::function<void(netCDF::NcFile&)>& fill) {
    constexpr std::size_t headers = megabyte / 4;
    if (const int error =
            posix_fallocate(Descriptor(path, O_RDWR | O_CREAT).get(), 0, static_cast<off_t>(bytes + headers)))
        throw std::system_error(error, std::generic_category(), "cannot write " + path);
    write_netcdf(path, false, fill);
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

void copy_attributes(const Dataset& from, const Variable* owner, const netCDF::NcFile& to, int variable_id) {
    const int source = owner != nullptr ? owner->id : NC_GLOBAL;
    int count = 0;
    nc_inq_varnatts(from.id(), source, &count);
    for (int n = 0; n < count; ++n) {
        std::array<char, NC_MAX_NAME + 1> name{};
        nc_type type = NC_NAT;
        nc_inq_attname(from.id(), source, n, name.data());
        nc_inq_atttype(from.id(), source, name.data(), &type);
        if (name[0] == '_' || one_of(name.data(), {"scale_factor", "add_offset", "missing_value", "bounds"})) continue;
        if (type <= NC_DOUBLE) {
            netCDF::ncCheck(nc_copy_att(from.id(), source, name.data(), to.getId(), variable_id), __FILE__, __LINE__);
        } else if (type == NC_STRING) {
            const std::string text = from.text(owner, name.data());
            netCDF::ncCheck(nc_put_att_text(to.getId(), variable_id, name.data(), text.size(), text.data()), __FILE__,
                            __LINE__);
        } else {
            const auto values = from.numbers(owner, name.data());
            nc_put_att_double(to.getId(), variable_id, name.data(), NC_INT, values.size(),
                              values.data());  // one that overflows is not needed
        }
    }
}

}  // namespace twoscale
