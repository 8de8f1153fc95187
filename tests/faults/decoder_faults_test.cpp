#include <gtest/gtest.h>

#include <algorithm>
#include <new>

#include "faults/sweep.h"
#include "support/encoding.h"

namespace quintet::testing {
namespace {

constexpr QuintetPictureFormat kFormat{40, 40, QUINTET_CHROMA_420, 8};
constexpr int kKeyInterval = 4;

// Picture memory from operator new, so that it fails in its turn and counts as live.
struct HostPicture {
  static constexpr ptrdiff_t kStride = QUINTET_ALIGNMENT;
  static constexpr int kRows = kFormat.height + 1;

  alignas(QUINTET_ALIGNMENT) std::array<std::array<uint8_t, kStride * kRows>, 3> planes{};

  // Counts the luma samples that differ from the first, which is none until decoding has begun.
  int64_t detail() const {
    int64_t count = 0;
    for (int y = 0; y < kFormat.height; ++y) {
      const uint8_t* row = &planes[0][y * kStride];
      count += kFormat.width - std::count(row, row + kFormat.width, planes[0][0]);
    }
    return count;
  }
};

struct Host {
  std::atomic<int> given = 0;
  std::atomic<int> returned_with_detail = 0;

  static QuintetStatus allocate(void* context, QuintetBuffer* buffer) try {
    auto* picture = new HostPicture;
    ++static_cast<Host*>(context)->given;
    buffer->handle = picture;
    for (int c = 0; c < 3; ++c) {
      buffer->planes[c] = picture->planes[c].data();
      buffer->strides[c] = HostPicture::kStride;
    }
    return QUINTET_OK;
  } catch (const std::bad_alloc&) {
    return QUINTET_ERROR_MEMORY;
  }

  static void release(void* context, void* handle) {
    const std::unique_ptr<HostPicture> picture(static_cast<HostPicture*>(handle));
    if (picture->detail() > 0) ++static_cast<Host*>(context)->returned_with_detail;
  }

  QuintetAllocator allocator() { return {sizeof(QuintetAllocator), this, allocate, release}; }
};

// A stream, its pictures, and ways to decode it that allocate only inside the library.
class KnownDecode {
 public:
  KnownDecode(const Clip& clip, const std::string& options)
      : encoding_(
            encode(clip, "ctu-size=32:hash=crc:scenecut=0:keyint=" + std::to_string(kKeyInterval) + ":" + options)),
        expected_(decode(encoding_)) {}

  size_t length() const { return expected_.size(); }

  DecoderHandle create() const { return make_decoder(encoding_.format); }

  // Repeats each call that fails, once the shortage is over.
  DecoderHandle opened(Trial& trial, const char* options, Host* host = nullptr) const {
    const auto insist = [&](const auto& call) {
      if (trial.succeeds(call())) return;
      trial.disarm();
      trial.expect(call() == QUINTET_OK, "a call that failed can be repeated");
    };
    DecoderHandle decoder(nullptr, quintet_decoder_destroy);
    insist([&] { return (decoder = create()) ? QUINTET_OK : QUINTET_ERROR_MEMORY; });
    insist([&] { return quintet_decoder_set_options(decoder.get(), options); });
    if (host != nullptr) {
      insist([&, allocator = host->allocator()] { return quintet_decoder_set_allocator(decoder.get(), &allocator); });
    }
    insist([&] { return quintet_decoder_open(decoder.get()); });
    insist(
        [&] { return quintet_decoder_configure(decoder.get(), encoding_.headers.data(), encoding_.headers.size()); });
    return decoder;
  }

  QuintetStatus send(QuintetDecoder* decoder, size_t index) const {
    if (index == length()) return quintet_decoder_send(decoder, nullptr);
    const EncodedPacket& packet = encoding_.packets[index];
    const QuintetData data{sizeof(data), packet.data.data(), packet.data.size(), packet.facts.pts, 0, 0};
    return quintet_decoder_send(decoder, &data);
  }

  // Goes on after errors, as FFmpeg does, and expects all pictures from the key picture that follows the last one.
  void play(Trial& trial, QuintetDecoder* decoder) const {
    size_t first_due = 0;
    size_t due_received = 0;
    const auto note = [&](QuintetStatus status, size_t index) {
      trial.succeeds(status);
      if (status >= 0) return status;
      first_due = std::min(length(), (index / kKeyInterval + 1) * kKeyInterval);
      due_received = 0;
      return status;
    };
    for (size_t index = 0; index <= length(); ++index) {
      trial.expect(note(send(decoder, index), index) != QUINTET_AGAIN, "data is taken");
      const QuintetPicture* picture = nullptr;
      QuintetStatus status = QUINTET_OK;
      for (size_t calls = 0; status <= QUINTET_OK && calls <= 2 * length(); ++calls) {
        status = note(quintet_decoder_receive(decoder, &picture), index);
        if (status != QUINTET_OK) continue;
        trial.expect(is_expected(*picture), "each picture is exact and not flagged");
        if (static_cast<size_t>(picture->pts) >= first_due) ++due_received;
        quintet_picture_release(picture);
      }
      trial.expect(status == (index < length() ? QUINTET_AGAIN : QUINTET_END), "errors come to an end");
    }
    trial.expect(due_received == length() - first_due, "all pictures come from the next key picture on");
  }

 private:
  bool is_expected(const QuintetPicture& picture) const {
    if ((picture.flags & QUINTET_PICTURE_CORRUPT) != 0 || static_cast<size_t>(picture.pts) >= length()) return false;
    const Picture& expected = expected_[picture.pts];
    for (int c = 0; c < 3; ++c) {
      const int width = expected.width(c);
      for (int y = 0; y < expected.height(c); ++y) {
        const uint8_t* row = static_cast<const uint8_t*>(picture.planes[c]) + y * picture.strides[c];
        if (!std::equal(row, row + width, &expected.planes[c][y * width])) return false;
      }
    }
    return true;
  }

  Encoding encoding_;
  std::vector<Picture> expected_;
};

void sweep_decoding(const Sweep& sweep, const KnownDecode& known, const char* options, Host* host = nullptr) {
  SCOPED_TRACE(options);
  refuse_each_request(sweep, [&](Trial& trial) {
    trial.arm();
    const DecoderHandle decoder = known.opened(trial, options, host);
    known.play(trial, decoder.get());
  });
}

TEST(DecoderFaults, OnOneThread) {
  const KnownDecode known(Clip(kKeyInterval + 2, kFormat), "preset=medium");
  sweep_decoding({}, known, "threads=1");
  sweep_decoding({.shortage = Shortage::Lasting}, known, "threads=1:strict");
}

TEST(DecoderFaults, OnSeveralThreadsInTheHostsMemoryWithExports) {
  const KnownDecode known(make_fade(kKeyInterval + 2, kFormat), "preset=medium");
  Host host;
  for (const Shortage shortage : {Shortage::Passing, Shortage::Lasting}) {
    sweep_decoding({.shortage = shortage}, known, "threads=3:check-hash:export-motion:export-qp:tool-stats", &host);
  }
  EXPECT_GT(host.given, 0);
}

TEST(DecoderFaults, ScreenContentInTheExtendedFormat) {
  Clip clip(kKeyInterval + 1, kFormat, Content::Text);
  clip.format = QUINTET_FORMAT_EXTENDED;
  sweep_decoding({}, KnownDecode(clip, "preset=fast:tune=screen"), "threads=1:pictures-in-flight=3:check-hash");
}

TEST(DecoderFaults, StartingThreads) {
  sweep_decoding({.resource = thread_starts, .error = QUINTET_ERROR_SYSTEM}, KnownDecode(Clip(3, kFormat), ""),
                 "threads=4");
}

// With one thread, work is done only inside calls, so the pictures show what each call did.
class DecoderInMidStream : public ::testing::Test {
 protected:
  DecoderInMidStream() {
    for (size_t index = 0; index < kKeyInterval; ++index) EXPECT_EQ(known.send(decoder.get(), index), QUINTET_OK);
    EXPECT_EQ(host.given, kKeyInterval);
  }

  const KnownDecode known{Clip(kKeyInterval, kFormat), ""};
  Host host;
  Trial trial{memory, 0, Shortage::Lasting};
  DecoderHandle decoder = known.opened(trial, "threads=1:pictures-in-flight=8:check-hash", &host);
};

TEST_F(DecoderInMidStream, DestroyingDecodesNothingMoreAndNeedsNoMemory) {
  trial.arm();
  decoder.reset();
  trial.disarm();
  EXPECT_FALSE(memory.has_refused());
  EXPECT_EQ(host.returned_with_detail, 0);
}

TEST_F(DecoderInMidStream, FlushingDecodesNothingMoreAndNeedsNoMemory) {
  trial.arm();
  const QuintetStatus status = quintet_decoder_flush(decoder.get());
  trial.disarm();
  EXPECT_EQ(status, QUINTET_OK);
  EXPECT_FALSE(memory.has_refused());
  EXPECT_EQ(host.returned_with_detail, 0);

  known.play(trial, decoder.get());
  EXPECT_STREQ(trial.broken_claim(), nullptr);
  EXPECT_EQ(trial.error(), QUINTET_OK);
  decoder.reset();
  EXPECT_EQ(host.returned_with_detail, kKeyInterval);
}

}  // namespace
}  // namespace quintet::testing
