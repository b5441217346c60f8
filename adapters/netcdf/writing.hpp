#pragma once

// Only source files include this.

#include <ncByte.h>
#include <ncChar.h>
#include <ncDim.h>
#include <ncDouble.h>
#include <ncException.h>
#include <ncFile.h>
#include <ncFloat.h>
#include <ncGroupAtt.h>
#include <ncInt.h>
#include <ncVar.h>

#include <functional>

#include "adapters/netcdf/dataset.hpp"

namespace twoscale {

/// Creates a file, in the 64-bit offset format or else as NetCDF-4, and has `fill` write it. Any fault, one on closing
/// too, becomes an error that names the file.
void write_netcdf(const std::string& path, bool classic, const std::function<void(netCDF::NcFile&)>& fill);

/// Gives a variable the CF attributes of a time in seconds since 1970.
void describe_time(const netCDF::NcVar& variable);

/// Adds a variable of texts to a NetCDF-4 file.
netCDF::NcVar add_labels(const netCDF::NcFile& file, const netCDF::NcDim& dimension, const std::string& name,
                         const std::vector<std::string>& labels);

/// Copies a file's own attributes, in types that the classic format has.
void copy_attributes(const Dataset& from, const netCDF::NcFile& to);

}  // namespace twoscale
