#include "decoder/stream_reader.h"

#include <gtest/gtest.h>

#include "../support/flat_stream.h"

namespace quintet::testing {
namespace {

// Pictures of three tiles with one slice each. The slices have no data, which the reader does not look at.
class ThreeSlices : public ::testing::Test {
 protected:
  ThreeSlices() {
    stream.sps.pic_width_max_in_luma_samples = stream.pps.pic_width_in_luma_samples = 96;
    stream.sps.alf_enabled_flag = true;
    stream.pps.no_pic_partition_flag = stream.pps.rect_slice_flag = false;
    stream.pps.exp_tile_column_widths = stream.pps.exp_tile_row_heights = {1};
    reader.configure(joined({stream.parameter_sets(), filter(NalType::PrefixAps, 1)}));
  }

  static Bytes filter(NalType type, int8_t coefficient) {
    AlfAps alf;
    alf.luma.push_back({{coefficient}, {}});
    Aps aps{0, false, alf};
    return nal_unit(type, write_aps(aps));
  }

  Bytes header() { return nal_unit(NalType::PictureHeader, write_picture_header(picture, stream.sps, stream.pps)); }

  Bytes slice(int address, int filter_id = 0) {
    SliceHeader fields;
    fields.slice_address = address;
    fields.alf.enabled_flag = true;
    fields.alf.aps_id_luma.push_back(filter_id);
    const PictureLayout layout(stream.sps, stream.pps);
    return nal_unit(NalType::Cra, write_slice_header(fields, {stream.sps, stream.pps, layout, NalType::Cra}, picture));
  }

  std::unique_ptr<PictureUnit> read(const std::vector<Bytes>& units) {
    reader.push(joined(units), {});
    return reader.next(false);
  }

  // Of a picture that the end of the stream closes.
  std::string error_of(const std::vector<Bytes>& units) {
    reader.push(joined(units), {});
    return reader.next(true)->error.value().what();
  }

  FlatStream stream;
  PictureHeader picture;
  DecoderSettings settings;
  StreamReader reader{settings, {}};
};

TEST_F(ThreeSlices, APictureMaySpanPacketsAndEndsWithItsLastSlice) {
  EXPECT_FALSE(read({header(), slice(0), slice(1)}));
  const std::unique_ptr<PictureUnit> unit = read({slice(2)});
  ASSERT_TRUE(unit);
  EXPECT_EQ(unit->slices.size(), 3U);
  EXPECT_FALSE(unit->error);
}

TEST_F(ThreeSlices, TheNextHeaderEndsAPictureThatLostASlice) {
  const std::unique_ptr<PictureUnit> unit = read({header(), slice(0), slice(2), header()});
  ASSERT_TRUE(unit);
  EXPECT_FALSE(unit->is_complete());
}

TEST_F(ThreeSlices, ASuffixApsServesOnlyLaterPictures) {
  const auto last_coefficient = [&](const std::vector<Bytes>& units) {
    return read(units)->slices.at(2).alf_luma[0]->luma[0].coeff[0];
  };
  EXPECT_EQ(last_coefficient({header(), slice(0), filter(NalType::SuffixAps, 2), slice(1), slice(2)}), 1);
  EXPECT_EQ(last_coefficient({header(), slice(0), slice(1), slice(2)}), 2);
}

TEST_F(ThreeSlices, UnusableSlicesAreNamed) {
  EXPECT_EQ(error_of({slice(0)}), "a slice has no picture header");
  EXPECT_EQ(error_of({header(), slice(1), slice(1)}), "a slice is repeated or out of order");
  EXPECT_EQ(error_of({header(), slice(0, 5)}), "ALF APS 5 is missing");
  settings.max_slices = 2;
  EXPECT_EQ(error_of({header(), slice(0), slice(1), slice(2)}),
            "a picture has more slices than the limit max-slices=2");
}

}  // namespace
}  // namespace quintet::testing
