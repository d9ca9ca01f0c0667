#include <filesystem>

#include "common/text/csv.h"
#include "common/text/gzip.h"
#include "common/text/json.h"
#include "common/text/numbers.h"
#include "common/text/text_file.h"
#include "common/text/words.h"
#include "tests/support/expect.h"
#include "tests/support/files.h"

namespace flowgrid {
namespace {

absl::StatusOr<std::string> Decode(const std::string& bytes) {
  return DecodeText(bytes, "f", 1 << 20);
}

TEST(DecodeText, GivesTheSameTextHoweverItWasSaved) {
  const std::string clean = "a b\n\nc\n";
  for (const std::string& saved :
       {std::string("a b\r\n\r\nc\r\n"), std::string("a b\r\rc\r"), "\xef\xbb\xbf" + clean,
        clean + "\x1a", AsUtf16(clean, true, true), AsUtf16(clean, false, true),
        AsUtf16(clean, true, false), AsUtf16(clean, false, false), Gzip(clean),
        Gzip("a b\n") + Gzip("\nc\n"), Gzip(AsUtf16("a b\r\n\r\nc\r\n\x1a", true, true))}) {
    EXPECT_EQ(Must(Decode(saved)), clean) << Printable(saved);
  }
}

TEST(DecodeText, ReadsCharactersBeyondAscii) {
  EXPECT_EQ(Must(Decode({"\xff\xfe\xb1\x03\x3d\xd8\x00\xde", 8})), "α😀");
  EXPECT_EQ(Must(Decode({"\xff\xfe\0\0\xb1\x03\0\0", 8})), "α");
}

TEST(DecodeText, NamesWhatIsWrong) {
  const std::string packed = Gzip("some text");
  EXPECT_EQ(ErrorOf(Decode(packed.substr(0, packed.size() - 3))), "f: the gzip data is cut short");
  EXPECT_THAT(ErrorOf(Decode(Gzip(std::string(3 << 20, 'x')))), HasSubstr("limit of 1 MiB"));
  EXPECT_THAT(ErrorOf(Decode(AsUtf16("a\nb", true, true) + "c")), StartsWith("f:2: the UTF-16"));
  EXPECT_THAT(ErrorOf(Decode({"abc\nd\0", 6})), StartsWith("f:2: this is not a text file"));
  EXPECT_THAT(ErrorOf(Decode("ab\n\x1a more")), StartsWith("f:2: text follows"));
  EXPECT_THAT(ErrorOf(RequireUtf8("a\ncaf\xe9", "f")), StartsWith("f:2: the byte \\xe9"));
}

TEST(ReadTextFile, RefusesAnOversizedFileByItsSize) {
  const Scratch scratch;
  std::filesystem::resize_file(scratch.Write("huge", ""), uint64_t{1} << 36);
  EXPECT_THAT(ErrorOf(ReadTextFile(scratch.Path("huge"), 1 << 20)),
              HasSubstr("larger than the limit"));
  EXPECT_THAT(ErrorOf(ReadTextFile(scratch.Path(), 1 << 20)), HasSubstr("Is a directory"));
}

TEST(Numbers, ReadBackAsWritten) {
  for (const double value : {0.0, 7.0, 0.1, 1e12, 1234567.125, 1e-7, 1.0 / 3, -2.5, 1e300}) {
    EXPECT_EQ(ParseNumber(FormatNumber(value)), value);
  }
  EXPECT_EQ(FormatNumber(1e12), "1000000000000");
  EXPECT_EQ(ParseInteger("1e6"), 1000000);
  EXPECT_EQ(ParseInteger("010"), 10);
  EXPECT_EQ(ParseInteger("1.5"), std::nullopt);
  for (const char* text : {"", "nan", "inf", "1,5", "0x10", "1 ", "+-1", "1e999"}) {
    EXPECT_EQ(ParseNumber(text), std::nullopt) << text;
  }
}

TEST(Words, SuggestTheNearestValidOne) {
  EXPECT_EQ(Suggest("aplha", {"beta", "alpha"}), "; did you mean \"alpha\"?");
  EXPECT_EQ(Suggest("temp", {"d", "temperature"}), "; did you mean \"temperature\"?");
}

TEST(Words, SuggestNothingThatIsFarOff) {
  EXPECT_EQ(Suggest("weight", {"stages", "due"}), "; the choices are stages and due");
  EXPECT_EQ(Suggest("beta", {"theta", "d"}), "; the choices are theta and d");
  EXPECT_EQ(Suggest("x", {"d"}), "; the only choice is d");
}

TEST(Words, SortNumbersByValue) {
  std::vector<std::string> words = {"100x5", "a", "20x10", "0.5", "20x5", "0.25"};
  std::ranges::sort(words, NaturallyBefore);
  EXPECT_THAT(words, ElementsAre("0.25", "0.5", "20x5", "20x10", "100x5", "a"));
}

TEST(Words, CannotSteerATerminal) { EXPECT_EQ(Printable("é\x1b[2J\n\xff"), "é\\x1b[2J\\x0a\\xff"); }

TEST(Json, ErrorsNameTheLine) {
  EXPECT_THAT(ErrorOf(ParseJson("{\n\"a\": 1,\n\"a\": 2}", "f", 9)),
              StartsWith("f:3: \"a\" is given twice"));
  EXPECT_THAT(ErrorOf(ParseJson("{\n\"a\": [1,", "f", 9)), StartsWith("f:2: invalid JSON"));
  EXPECT_THAT(ErrorOf(ParseJson("[1,2,3]", "f", 2)), HasSubstr("longer than the limit of 2"));
  EXPECT_THAT(ErrorOf(ParseJson(std::string(100000, '['), "f", 2)), HasSubstr("nested"));
}

TEST(Json, KeepsAnyText) {
  const std::map<std::string, std::string> members = {{"a\"b", "</script>\\\n é"}, {"", "1"}};
  EXPECT_EQ(Must(ParseFlatJsonObject(FlatJsonObject(members))), members);
}

TEST(CsvCell, StaysTextInASpreadsheet) {
  EXPECT_EQ(CsvCell("=1+1"), "'=1+1");
  EXPECT_EQ(CsvCell(" @x"), "' @x");
  EXPECT_EQ(CsvCell("-2.5"), "-2.5");
  EXPECT_EQ(CsvCell("a,\"b\""), "\"a,\"\"b\"\"\"");
}

}  // namespace
}  // namespace flowgrid
