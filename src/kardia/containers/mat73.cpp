// MATLAB's version 7.3, which is HDF5. matio and HDF5 are not thread-safe, and a corrupt file can crash
// them. So they run in a child process, and one bad file cannot end a study.
#include <hdf5.h>
#include <matio.h>

#include <cstring>
#include <mutex>

#include "kardia/containers/encoding.hpp"
#include "kardia/containers/mat_versions.hpp"
#include "kardia/system/process.hpp"
#include "kardia/system/shared_library.hpp"
#include "kardia/system/temporary_file.hpp"
#include "kardia/text/build_info.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

struct Matio {
  SharedLibrary library{matio_soname, "matio"};
  KARDIA_IMPORT(Mat_LogInitFunc);
  KARDIA_IMPORT(Mat_Open);
  KARDIA_IMPORT(Mat_Rewind);
  KARDIA_IMPORT(Mat_VarReadNextInfo);
  KARDIA_IMPORT(Mat_VarReadNext);
  KARDIA_IMPORT(Mat_VarGetNumberOfFields);
  KARDIA_IMPORT(Mat_VarGetStructFieldnames);
  // These come with matio, which is linked to HDF5.
  KARDIA_IMPORT(H5Fopen);
  KARDIA_IMPORT(H5Fclose);
  KARDIA_IMPORT(H5Gget_info);
  KARDIA_IMPORT(H5Lget_name_by_idx);
  KARDIA_IMPORT(H5Ldelete);
  KARDIA_IMPORT(H5Oopen);
  KARDIA_IMPORT(H5Oclose);
  KARDIA_IMPORT(H5Aexists);
  KARDIA_IMPORT(H5Adelete);
  KARDIA_IMPORT(H5Iget_type);
};

double element_count(const matvar_t& variable) {
  double count = variable.rank > 0 ? 1 : 0;
  for (int i = 0; i < variable.rank; ++i) count *= real(variable.dims[i]);
  return count;
}

template <class Stored>
Numbers widened(const matvar_t& variable) {
  const auto* first = static_cast<const Stored*>(variable.data);
  return {first, first + variable.nbytes / sizeof(Stored)};
}

Numbers numbers_of(const matvar_t& variable) {
  if (variable.isComplex != 0 || variable.rank != 2) return {};
  switch (variable.class_type) {
    case MAT_C_DOUBLE:
      return widened<double>(variable);
    case MAT_C_SINGLE:
      return widened<float>(variable);
    case MAT_C_INT8:
      return widened<std::int8_t>(variable);
    case MAT_C_UINT8:
      return widened<std::uint8_t>(variable);
    case MAT_C_INT16:
      return widened<std::int16_t>(variable);
    case MAT_C_UINT16:
      return widened<std::uint16_t>(variable);
    case MAT_C_INT32:
      return widened<std::int32_t>(variable);
    case MAT_C_UINT32:
      return widened<std::uint32_t>(variable);
    case MAT_C_INT64:
      return widened<std::int64_t>(variable);
    case MAT_C_UINT64:
      return widened<std::uint64_t>(variable);
    default:
      return {};
  }
}

// One text a row.
Strings texts_of(const matvar_t& variable) {
  if (variable.data == nullptr || variable.nbytes == 0) return {""};
  const bool is_wide = variable.data_type == MAT_T_UINT16 || variable.data_type == MAT_T_UTF16;
  const std::size_t size = is_wide ? 2 : 1;
  Strings rows(std::clamp<std::size_t>(variable.dims[0], 1, variable.nbytes));
  for (std::size_t i = 0; i < variable.nbytes / size; ++i)
    rows[i % rows.size()].append(static_cast<const char*>(variable.data) + i * size, size);
  for (std::string& row : rows)
    row = std::string(trim(is_wide ? convert_to_utf8(row, "UTF-16LE") : as_utf8(row)));
  return rows;
}

std::span<matvar_t* const> members(const matvar_t& variable) {
  const bool has_members =
      (variable.class_type == MAT_C_CELL || variable.class_type == MAT_C_STRUCT) && variable.data != nullptr;
  return {static_cast<matvar_t* const*>(variable.data), has_members ? variable.nbytes / sizeof(void*) : 0};
}

double total_elements(const matvar_t* variable) {
  if (variable == nullptr) return 0;
  double total = element_count(*variable);
  for (const matvar_t* member : members(*variable)) total += total_elements(member);
  return total;
}

// A cell of single texts or numbers is a list of codes.
Strings codes_of(const matvar_t& cell) {
  Strings codes;
  for (const matvar_t* item : members(cell)) {
    if (item != nullptr && item->class_type == MAT_C_CHAR)
      codes.push_back(texts_of(*item).front());
    else if (item == nullptr || element_count(*item) == 0)
      codes.emplace_back();
    else if (element_count(*item) == 1 && item->data != nullptr && !numbers_of(*item).empty())
      codes.push_back(format_number(numbers_of(*item).front()));
    else
      return {};
  }
  return codes;
}

void flatten(const Matio& matio, matvar_t* variable, const std::string& name, std::vector<MatArray>& arrays) {
  if (variable == nullptr || variable->data == nullptr || variable->rank < 2) return;
  MatArray array{.name = name, .rows = variable->dims[0], .numbers = numbers_of(*variable)};
  if (variable->class_type == MAT_C_CHAR) array.texts = texts_of(*variable);
  if (variable->class_type == MAT_C_CELL) array.texts = codes_of(*variable);
  if (!array.numbers.empty() && real(array.numbers.size()) != element_count(*variable))
    fail("{}", mat_damage);
  if (!array.numbers.empty() || !array.texts.empty()) return arrays.push_back(std::move(array));
  const std::size_t fields =
      variable->class_type == MAT_C_STRUCT ? matio.Mat_VarGetNumberOfFields(variable) : 0;
  const auto items = members(*variable);
  for (std::size_t i = 0; i < items.size(); ++i) {
    const std::string element =
        items.size() > fields && fields > 0 ? fmt::format("({})", i / fields + 1) : "";
    flatten(matio, items[i],
            fields > 0
                ? name + element + "." + as_utf8(matio.Mat_VarGetStructFieldnames(variable)[i % fields])
                : fmt::format("{}{{{}}}", name, i + 1),
            arrays);
  }
}

// matio stops at the first object that it does not know, so those are taken out of our copy of the file.
void remove_objects(const Matio& api, hid_t group, const std::string& prefix,
                    std::vector<MatArray>& removed) {
  H5G_info_t info{};
  if (prefix.size() > 1000 || api.H5Gget_info(group, &info) < 0) fail("{}", mat_damage);
  for (hsize_t i = info.nlinks; i-- > 0;) {
    std::array<char, 256> name{};
    if (api.H5Lget_name_by_idx(group, ".", H5_INDEX_NAME, H5_ITER_INC, i, name.data(), name.size(),
                               H5P_DEFAULT) < 0)
      fail("{}", mat_damage);
    if (name[0] == '#') continue;
    const hid_t item = api.H5Oopen(group, name.data(), H5P_DEFAULT);
    if (item < 0) fail("{}", mat_damage);
    const std::string full = prefix + as_utf8(name.data());
    const bool is_object =
        api.H5Aexists(item, "MATLAB_object_decode") > 0 || api.H5Aexists(item, "MATLAB_sparse") > 0;
    if (!is_object && api.H5Iget_type(item) == H5I_GROUP) remove_objects(api, item, full + ".", removed);
    api.H5Oclose(item);
    if (!is_object) continue;
    removed.push_back({.name = full, .is_unreadable = true});
    if (api.H5Aexists(group, "MATLAB_fields") > 0) api.H5Adelete(group, "MATLAB_fields");
    if (api.H5Ldelete(group, name.data(), H5P_DEFAULT) < 0) fail("{}", mat_damage);
  }
}

// Frees nothing, since the process ends right after.
std::vector<MatArray> load(const Matio& matio, const std::string& path) {
  static bool complained = false;
  // The message is const in newer versions of matio only.
  matio.Mat_LogInitFunc(
      "", [](int level, auto*) { complained = complained || level <= MATIO_LOG_LEVEL_CRITICAL; });
  std::vector<MatArray> arrays;
  constexpr unsigned read_and_write = 1;  // HDF5's own macro calls the library, which is not linked
  const hid_t hdf5 = matio.H5Fopen(path.c_str(), read_and_write, H5P_DEFAULT);
  if (hdf5 < 0) fail("{}", mat_damage);
  remove_objects(matio, hdf5, "", arrays);
  matio.H5Fclose(hdf5);
  mat_t* file = matio.Mat_Open(path.c_str(), MAT_ACC_RDONLY);
  if (file == nullptr) fail("{}", mat_damage);
  double total = 0;
  std::size_t variables = 0;
  for (; const matvar_t* info = matio.Mat_VarReadNextInfo(file); ++variables) total += total_elements(info);
  if (total > real(limits::mat_values))
    fail("it has more than the limit of {} values; save the beats or events by themselves",
         limits::mat_values);
  matio.Mat_Rewind(file);
  for (std::size_t i = 0; i < variables; ++i) {
    matvar_t* variable = matio.Mat_VarReadNext(file);
    if (variable != nullptr && variable->name != nullptr && variable->name[0] != '\0')
      flatten(matio, variable, as_utf8(variable->name), arrays);
  }
  if (complained || (variables == 0 && arrays.empty())) fail("{}", mat_damage);
  return arrays;
}

// The child's answer is a series of blocks, each after its size.
void send(const OpenFile& answer, std::string_view block) {
  const std::size_t size = block.size();
  if (!answer.write({reinterpret_cast<const char*>(&size), sizeof size}) || !answer.write(block))
    throw std::runtime_error("nobody reads the answer");
}

std::string_view receive(std::string_view& answer) {
  std::size_t size = 0;
  answer.copy(reinterpret_cast<char*>(&size), sizeof size);
  const std::string_view block = answer.substr(sizeof size, size);
  answer.remove_prefix(sizeof size + block.size());
  return block;
}

void send_arrays(const Matio& matio, const Path& path, const OpenFile& answer) {
  // The file is our own copy, and some cluster file systems have no locks.
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 1);
  for (const MatArray& array : load(matio, path_text(path))) {
    send(answer, array.name);
    send(answer, array.is_unreadable ? "" : std::to_string(array.rows));
    send(answer,
         {reinterpret_cast<const char*>(array.numbers.data()), array.numbers.size() * sizeof(double)});
    send(answer, std::to_string(array.texts.size()));
    for (const std::string& text : array.texts) send(answer, text);
  }
}

// h5py and hdf5storage mark a class's name as padded with zeros, where MATLAB marks it as ended by one.
// matio then loses its last letter, and with it the variable.
std::string with_plain_class_names(std::string_view bytes) {
  using namespace std::string_view_literals;
  return replace_all(bytes, "MATLAB_class\0\0\0\0\x13\x01"sv, "MATLAB_class\0\0\0\0\x13\0"sv);
}

}  // namespace

std::vector<MatArray> read_mat73_arrays(std::string_view bytes) {
  const ScratchFile file(with_plain_class_names(bytes));
  static const Matio matio;
  const auto whole = run_isolated([&](const OpenFile& answer) { send_arrays(matio, file.path(), answer); });
  if (!whole) fail("{}", mat_damage);
  std::vector<MatArray> arrays;
  for (std::string_view answer = *whole; !answer.empty();) {
    MatArray& array = arrays.emplace_back();
    array.name = receive(answer);
    const std::string rows(receive(answer));
    array.is_unreadable = rows.empty();
    array.rows = rows.empty() ? 0 : std::stoul(rows);
    const std::string_view numbers = receive(answer);
    array.numbers.resize(numbers.size() / sizeof(double));
    numbers.copy(reinterpret_cast<char*>(array.numbers.data()), numbers.size());
    array.texts.resize(std::stoul(std::string(receive(answer))));
    for (std::string& text : array.texts) text = receive(answer);
  }
  return arrays;
}

}  // namespace kardia
