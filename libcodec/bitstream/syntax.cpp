#include "bitstream/syntax.h"

#include <algorithm>

#include "base/error.h"

namespace quintet {

void Syntax::reject(std::string_view reason) const {
  fail(is_reading() ? Fault::BadStream : Fault::BadArgument, reason);
}

void Syntax::check(const char* name, int64_t value, int64_t min, int64_t max) const {
  if (value < min || value > max) reject(text(name, " is ", value, ", outside ", min, "..", max));
}

bool Syntax::coded_flag(bool value) {
  if (is_reading()) return reader_->flag();
  writer_->flag(value);
  return value;
}

int64_t Syntax::fixed(const char* name, int64_t value, int bits, int64_t max) {
  if (is_reading()) value = reader_->bits(bits);
  check(name, value, 0, std::min(max, (int64_t{1} << bits) - 1));
  if (!is_reading()) writer_->bits(static_cast<uint32_t>(value), bits);
  return value;
}

int64_t Syntax::unsigned_golomb(const char* name, int64_t value, int64_t max) {
  if (is_reading()) value = reader_->unsigned_golomb();
  check(name, value, 0, max);
  if (!is_reading()) writer_->unsigned_golomb(static_cast<uint32_t>(value));
  return value;
}

void Syntax::se(const char* name, int& value, int min, int max) {
  if (is_reading()) value = reader_->signed_golomb();
  check(name, value, min, max);
  if (!is_reading()) writer_->signed_golomb(value);
}

void Syntax::u_if(bool present, const char* name, int& value, int bits, int max) {
  value = present ? static_cast<int>(fixed(name, value, bits, max)) : 0;
}

void Syntax::ue_if(bool present, const char* name, int& value, int max) {
  value = present ? static_cast<int>(unsigned_golomb(name, value, max)) : 0;
}

void Syntax::se_if(bool present, const char* name, int& value, int min, int max) {
  if (present) {
    se(name, value, min, max);
  } else {
    value = 0;
  }
}

void Syntax::reserved(int bits, uint32_t value) {
  if (is_reading()) return reader_->skip(bits);
  for (; bits > 32; --bits) writer_->flag(false);
  writer_->bits(value, bits);
}

void Syntax::align() {
  if (is_reading()) return reader_->skip(reader_->bits_left() % 8);
  writer_->align();
}

void Syntax::stop() {
  if (!is_reading()) return writer_->stop();
  if (!reader_->flag() || reader_->bits(static_cast<int>(reader_->bits_left() % 8)) != 0) {
    reject("a header does not end where its syntax does");
  }
}

void Syntax::extension_and_stop() {
  if (!coded_flag(false)) stop();
}

}  // namespace quintet
