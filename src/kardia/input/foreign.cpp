#include "kardia/input/foreign.hpp"

#include <array>

#include "kardia/containers/bytes.hpp"
#include "kardia/containers/encoding.hpp"
#include "kardia/input/refusals.hpp"
#include "kardia/text/error.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view start, meaning;
  std::size_t at = 0;
};

constexpr std::array signatures{
    Signature{"\xD0\xCF\x11\xE0",
              "an old or an encrypted Excel file; save it as .xlsx without a password, or as CSV"},
    Signature{"%PDF-", "a PDF document; export the beat-to-beat data as text"},
    Signature{"SQLite format 3", "an SQLite database; export the beat-to-beat data as text"},
    Signature{"\x89HDF\r\n", "an HDF5 file; save the heart's array with numpy.save, or export it as text"},
    Signature{"PAR1", "a Parquet table; save it as CSV, as with pandas.read_parquet(...).to_csv(...)"},
    Signature{"ARROW1", "an Arrow or Feather table; save it as CSV"},
    Signature{"$FL2", "an SPSS file; save it as CSV"},
    Signature{"$FL3", "an SPSS file; save it as CSV"},
    Signature{"RDX2\n", "an RData file; load it in R, and save the table with write.csv"},
    Signature{"RDX3\n", "an RData file; load it in R, and save the table with write.csv"},
    Signature{"X\n\0\0\0"sv, "an RDS file; load it in R, and save the table with write.csv"},
    Signature{"\x80\x04\x95", "a Python pickle, which is never loaded; save the array with numpy.save"},
    Signature{"\x80\x05\x95", "a Python pickle, which is never loaded; save the array with numpy.save"},
    Signature{"1AY&SY", "packed with bzip2; unpack it, or pack it with gzip", 4},
    Signature{"\xFD"
              "7zXZ",
              "packed with xz; unpack it, or pack it with gzip"},
    Signature{"7z\xBC\xAF", "a 7-Zip archive; unpack it"},
    Signature{"Rar!", "a RAR archive; unpack it"},
    Signature{"(C) CED 87", "a Spike2 recording; export it from Spike2 as EDF, as a MAT file or as text", 2},
    Signature{"S64", "a Spike2 recording; export it from Spike2 as EDF, as a MAT file or as text"},
    Signature{"ALIVE\0"sv, "an AliveCor recording (ATC); convert it to EDF, as with AliveCor's ATCpy"},
    Signature{"\0\0\0\x64\0\0\0\x1F"sv,
              "a FIF file of MNE or Neuromag; export it as EDF, as with mne.export.export_raw"},
    Signature{"GDF 1.", "a GDF recording; convert it to EDF, as with BioSig's save2gdf"},
    Signature{"GDF 2.", "a GDF recording; convert it to EDF, as with BioSig's save2gdf"},
    Signature{"DICM",
              "a DICOM file; export its waveform as text, or if it is CMRR's, extract its _PULS.log or "
              "_ECG.log with "
              "extractCMRRPhysio",
              128},
    Signature{"ANN  1.0", "a file of ISHNE annotations; export the beats as text, or give the ECG file"},
    Signature{"{\\rtf", "rich text; save it as plain text"}};

// It has no signature, but its header states its own length, and ends in a fixed word.
bool is_windaq(std::string_view bytes) {
  const std::size_t header_bytes = bytes.size() < 8 ? 0 : load<std::uint16_t>(bytes.data() + 6);
  return header_bytes >= 1156 && (header_bytes - 112) % 36 == 0 && header_bytes <= bytes.size() &&
         load<std::uint16_t>(bytes.data() + header_bytes - 2) == 0x8001;
}

bool is_philips_log(std::string_view bytes) {
  const std::string start = text_start(bytes, 2048);
  return start.starts_with("## ") && start.find("v1raw") != std::string::npos;
}

bool is_json(std::string_view start) {
  const std::string_view rest = trim(start.substr(std::min<std::size_t>(1, start.size())));
  if (rest.empty() || !(start.front() == '{' || start.front() == '[')) return false;
  return rest.front() == '"' || rest.front() == '{' || (start.front() == '[' && rest.front() == '[');
}

// A Unix time, and then a sampling rate, above the samples.
bool is_empatica_signal(const std::string& start) {
  const Strings lines = split(start, '\n');
  const auto first_number = [&](std::size_t line) {
    return parse_number(trim(split(lines[line], ',').front())).value_or(0);
  };
  return lines.size() > 2 && unix_divisor(first_number(0)) == 1 &&
         lines[0].find("IBI") == std::string::npos && first_number(1) >= 1 && first_number(1) <= 64;
}

}  // namespace

void refuse_foreign_file(std::string_view bytes) {
  for (const auto& [start, meaning, at] : signatures)
    if (bytes.substr(std::min(at, bytes.size())).starts_with(start) &&
        (start.size() > 4 || !looks_like_text(bytes)))
      fail("it is {}", meaning);
  if (is_windaq(bytes))
    fail("it is a WinDaq recording; save it from WinDaq's browser as a spreadsheet file (CSV)");
  if (is_philips_log(bytes))
    fail<OtherContent>(
        "it is the log of a Philips scanner, which does not state its rate; convert it to BIDS, as with the "
        "PhysIO "
        "toolbox, or set signal.rate_hz (496 or 500) and signal.channel");
  const std::string start = lower(text_start(bytes, 256));
  if (is_json(start) && looks_like_text(bytes)) fail("it is JSON, not a table; export the data as CSV");
  if (start.starts_with("<!doctype html") || start.starts_with("<html"))
    fail("it is a web page (HTML), not a table; download the file itself");
  if (start.starts_with('<') && text_start(bytes, 2048).find("AnnotatedECG") != std::string::npos)
    fail("it is an ECG in HL7's XML; convert it to EDF or WFDB, as with BioSig's save2gdf");
  if (start.starts_with("<?xml") || start.starts_with("<healthdata") || start.starts_with("<gpx"))
    fail("it is XML, not a table; export the data as CSV");
  if (start.starts_with("version https://git-lfs"))
    fail("it is a pointer of Git LFS; fetch the file itself with \"git lfs pull\"");
  if (start.starts_with("hrv analysis results") ||
      (start.find("kubios") != std::string::npos && start.find("results") != std::string::npos))
    fail("it is a report by Kubios, with its results; give the file of intervals that Kubios analysed");
  if (start.starts_with('1') && start.find_first_not_of("0123456789") == 10 &&
      is_empatica_signal(text_start(bytes, 256)))
    fail(
        "it is a signal that Empatica samples at a fixed rate, such as heart rate alone; the beats are in "
        "IBI.csv, and HR.csv is read with beats.kind set to \"heart_rate\"");
}

}  // namespace kardia
