# shellcheck shell=bash
# seed_TARGET fills seeds/ for a target of targets.cpp. There are a few images in frames/.

corpus=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../../corpus")

seed_skim() {
  convert frames/00000.jpg -crop 96x72+150+110 -type TrueColor -colorize 9,0,20 small.ppm
  for sampling in 1x1 2x1 2x2 1x2 4x1; do
    cjpeg -sample "$sampling" small.ppm >"seeds/$sampling.jpg"
    cjpeg -sample "$sampling" -optimize -restart 2B -quality 97 small.ppm >"seeds/$sampling-restart.jpg"
  done
  cjpeg -grayscale -optimize small.ppm >seeds/grey.jpg
  cjpeg -grayscale -restart 1 -quality 100 small.ppm >seeds/grey-restart.jpg
  cat seeds/grey.jpg seeds/2x2.jpg >seeds/video.jpg
}

seed_mjpeg() { seed_skim; }

seed_images() {
  convert frames/00000.jpg -resize 19x17 -type TrueColor -colorize 9,0,20 -strip tiny.png
  for type in Bilevel Grayscale Palette TrueColor TrueColorAlpha; do
    for format in bmp bmp2 bmp3 pbm pgm ppm tiff; do
      for compression in none rle; do
        convert tiny.png -type $type -compress $compression "$format:seeds/$format-$compression-$type"
      done
    done
    for depth in 8 16; do
      for interlace in none png; do
        # Stored, not deflated, so that a change reaches the rows.
        convert tiny.png -type $type -depth $depth -interlace $interlace -define png:compression-level=0 -strip \
          "png:seeds/png-$type-$depth-$interlace"
      done
      convert tiny.png tiny.png -type $type -depth $depth -compress lzw pages.tif
      tiffcp -t -w 16 -l 16 -c zip pages.tif "seeds/tiles-$type-$depth"
      tiffcp -8 -B pages.tif "seeds/big-$type-$depth"
    done
  done
  convert tiny.png -compress fax tiff:seeds/fax
  convert tiny.png -compress jpeg tiff:seeds/jpeg
  convert tiny.png -interlace plane tiff:seeds/planes
  convert tiny.png -colorspace CMYK jpg:seeds/cmyk
  for coding in progressive arithmetic; do convert tiny.png ppm:- | cjpeg -$coding >seeds/$coding; done
  for format in gif webp; do convert tiny.png $format:seeds/$format; done
}

seed_containers() {
  mkdir made
  convert frames/00000.jpg -resize 16x16 a.jpg
  convert a.jpg a.jpg b.tif
  for ending in tar tar.gz tar.xz tar.bz2 tar.zst; do tar -b 1 -caf made/a.$ending a.jpg b.tif; done
  zip -q made/a.zip a.jpg made/a.tar.gz
  zip -q -0 made/stored.zip a.jpg b.tif
  7z a -bso0 made/a.7z a.jpg b.tif
  for video in libx264:mp4 libx264:h264 libx264:ts libx265:mkv mpeg4:avi mjpeg:mov rawvideo:avi \
    libx264:flv flv1:flv wmv2:asf libx265:vob mpeg4:nut; do
    ffmpeg -v fatal -f lavfi -i testsrc=s=32x32:d=0.2 -g 2 -x265-params log-level=none -c:v "${video/:*/}" "made/${video/:/.}"
  done
  ffmpeg -v fatal -i made/libx264.ts -c copy -mpegts_start_pid 0x200 later.ts
  cat made/libx264.ts later.ts >made/two.ts
  { printf 'IMKH%36s' ''; cat made/libx265.vob; } >made/hikvision
  local size=$(($(wc -c <made/libx264.h264) + 40))
  size=$(printf '\\x%02x\\x%02x\\0\\0' $((size % 256)) $((size / 256)))
  for frame in 1 2; do
    printf '%b' "DHAV\xFD\0\0\0\x0$frame\0\0\0$size\0\0\x2A\x6B\0\0\x08\0\x80\0\x04\x04\x81\0\x08\x19"
    cat made/libx264.h264
    printf '%b' "dhav$size"
  done >made/dahua
  for file in made/* b.tif; do { printf '\0'; cat "$file"; } >"seeds/${file##*/}"; done
}

each_symbol() {
  local name text
  while read -r name text; do
    beltscan encode --symbology "$name" --module 2 -o symbol.png -- "$text"
    "$1" "seeds/$name"
  done < <(awk -F , 'NR > 1 && $3 != "" && !seen[$2]++ {print $2, $3}' "$corpus/labels.csv" | tr -d '"\r')
}

middle_row() { convert symbol.png -gravity center -crop x1+0+0 +repage "$@" -depth 8 gray:row; }

pixels_of_symbol() {
  for blur in 0.3 1.5; do
    middle_row -blur 0x$blur +level 15%,85%
    local last=$(($(wc -c <row) - 1))
    { printf '%b' "$(printf '\\x%02x' 1 $((last % 256)) $((last / 256)) 39 9)"; cat row; } >"$1-$blur"
  done
}

seed_pixels() {
  each_symbol pixels_of_symbol
  { printf '\1\77\0\0\0'; convert frames/00000.jpg -resize '64x48!' -depth 8 gray:-; } >seeds/frame
}

widths_of_symbol() {
  middle_row
  printf '\1%b' "$(od -An -v -w1 -tu1 row | uniq -c | awk '{printf "\\x%02x", ($1 > 60 ? 240 : 4 * $1)}')" >"$1"
}

seed_widths() { each_symbol widths_of_symbol; }

seed_gs1() { printf '010950600013435210AB\03517291231800712\0358013AB2K' >seeds/a; }

seed_labels() {
  printf 'title\nfile;symbology;text;tags\na\\b.jpg;upce;"=""01234565""";x optional\nb;code39;1E+3/A\n' >seeds/a
  iconv -t UTF-16 frames/labels.csv >seeds/b
}

seed_manifest() {
  printf 'List\n\nto;nr\nA;"=""0012"""\nB;6,14141E+15\nC;TBA314159265359\nC;JD0123456789\n' >seeds/a
  printf 'PK1\nPK2\n1234567890123450000\n' | iconv -t UTF-16 >seeds/b
}

seed_results() {
  mkdir a
  for second in 0 1 2; do cp "$corpus/hard/0000$((2 * second + 2)).jpg" a/2026-01-01T01-00-0${second}_1.jpg; done
  for command in decode passes; do
    for format in csv json jsonl; do beltscan $command frames a --effort fast -q -o seeds/$command.$format; done
  done
}

seed_summary() {
  seed_results
  beltscan report seeds/decode.csv -o page.html --summary summary.json
  rm seeds/*
  mv summary.json seeds
}

seed_baseline() { head -n 4 "$corpus/baseline.jsonl" >seeds/a; }

seed_run() {
  beltscan decode frames --shard 0/2 -q -o part.csv
  cp --backup=numbered part.csv.run "$corpus"/../tests/released/*/*.run seeds
}

seed_segments() {
  mkdir cam
  ffmpeg -v fatal -i "$corpus/../tests/released/716fdb7/belt/cam1/a.mp4" -g 7 -f segment -segment_time 0.27 cam/%d.mp4
  beltscan passes cam --resume -q -o seed.csv
  cp seed.csv.run seeds
}

seed_resume() {
  mkdir in
  for name in 1 2 3; do
    printf 'P5 2 2 255 abcd' >in/$name.pgm
    echo note >in/$name.txt
    tar -cf in/all.tar in/*.pgm
    beltscan decode in --resume -q -o seed.csv
    { cat seed.csv; printf '\0'; cat seed.csv.run; } >seeds/$name
    sed 's/"finished":true/"finished":false/' seeds/$name >seeds/$name-stopped
  done
  cd "$corpus/../tests/released/533a7fb" || return
  for run in whole stopped; do { cat $run.csv; printf '\0'; cat $run.csv.run; } >"$OLDPWD/seeds/$run"; done
  cd "$OLDPWD" || return
}
