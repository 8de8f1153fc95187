"""Sorts FFmpeg's output options by the step that needs them, and refuses those that cannot work on pieces."""

from dataclasses import dataclass, field

from .console import Failure

Words = list[str]
FLAGS = set("an sn dn vn y n re shortest copyts start_at_zero bitexact xerror autoscale noautoscale benchmark "
            "hide_banner nostdin nostats".split())
JOIN_OPTIONS = set("an sn dn acodec scodec ab aq ac ar af sample_fmt ch_layout metadata disposition map_chapters "
                   "movflags brand timecode".split())
KEY_OPTIONS = set("g keyint keyint_min min-keyint sc_threshold scenecut tune".split())
REFUSED_OPTIONS = {
    "each piece would have statistics of its own; use -crf": "pass passlogfile stats",
    "a buffer limit cannot hold across the joins": "maxrate bufsize vbv-maxrate vbv-bufsize",
    "it would count from the start of each piece; use -g": "force_key_frames",
    "the whole input is encoded; cut it first": "ss sseof t to frames vframes fs shortest vn",
    "every frame keeps its timestamp": "r fpsmax vsync fps_mode enc_time_base time_base copyts start_at_zero "
                                       "itsoffset output_ts_offset re",
    "the script chooses the files and streams; filter with -vf": "i f map map_metadata filter_complex lavfi progress",
    "use --overwrite, before the two dashes": "y n",
}


@dataclass
class Encoding:
    """The words after "--", sorted by the step that needs them."""

    codec: str = "custom"
    filters: str = "null"
    video: Words = field(default_factory=list)
    join: Words = field(default_factory=list)
    key_options: dict[str, str] = field(default_factory=dict)

    def add(self, option: str, *values: str) -> None:
        name, _, streams = option[1:].partition(":")
        if name in JOIN_OPTIONS or streams.startswith(("a", "s")):
            self.join += [option, *values]
        elif name == "strict":
            self.join += [option, *values]
            self.video += [option, *values]
        elif name in ("c", "codec", "vcodec"):
            if values[0] not in ("custom", "custom_ext"):
                raise Failure(f"{option} must be custom or custom_ext, not '{values[0]}'")
            self.codec = values[0]
        elif name in ("vf", "filter"):
            self.filters = values[0]
        else:
            self.inspect(name, "".join(values))
            self.video += [option, *values]

    def inspect(self, name: str, value: str) -> None:
        for reason, names in REFUSED_OPTIONS.items():
            if name in names.split():
                raise Failure(f"the option '{name}' cannot work on pieces: {reason}")
        if name in KEY_OPTIONS:
            self.key_options[{"g": "keyint"}.get(name, name)] = value
        if name == "custom-params":
            for parameter in value.split(":"):
                self.inspect(*parameter.partition("=")[::2])


def encoding_of(words: Words) -> Encoding:
    encoding = Encoding()
    rest = iter(words)
    for option in rest:
        if not option.startswith("-"):
            raise Failure(f"'{option}' stands where an FFmpeg option should")
        if option[1:] in FLAGS:
            encoding.add(option)
        elif (value := next(rest, None)) is not None:
            encoding.add(option, value)
        else:
            raise Failure(f"{option} needs a value")
    return encoding
