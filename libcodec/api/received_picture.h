// A QuintetPicture together with all that it points to.
#pragma once

#include <memory>
#include <vector>

#include "decoder/output_picture.h"
#include "quintet/decoder.h"

namespace quintet {

QuintetSequence public_sequence(const Sps& sps);

class ReceivedPicture : public QuintetPicture {
 public:
  explicit ReceivedPicture(std::shared_ptr<const OutputPicture> source);
  ReceivedPicture(const ReceivedPicture&) = delete;
  ReceivedPicture& operator=(const ReceivedPicture&) = delete;

 private:
  void set_planes();
  void set_side_data();
  void add(const PictureHash& /*hash*/) {}
  void add(const MasteringDisplay& display);
  void add(const ContentLight& light);
  void add(const Captions& captions) { add(QUINTET_SIDE_A53_CAPTIONS, captions.cc_data); }
  void add(const UnregisteredData& data) { add(QUINTET_SIDE_USER_DATA, data.bytes); }
  template <class T>
  void add(QuintetSideDataType kind, const std::vector<T>& items) {
    if (!items.empty()) side_data_.push_back({kind, items.data(), items.size() * sizeof(T)});
  }

  std::shared_ptr<const OutputPicture> source_;
  std::vector<QuintetSideData> side_data_;
  // Each of the next two holds one item or none.
  std::vector<QuintetMasteringDisplay> mastering_display_;
  std::vector<QuintetContentLight> content_light_;
  std::vector<QuintetBlockMotion> motion_;
  std::vector<QuintetBlockQp> qps_;
};

}  // namespace quintet
