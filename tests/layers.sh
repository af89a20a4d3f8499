#!/usr/bin/env bash
# Each group of engine/ includes only the groups before it, and the core knows no files, formats or threads.
set -euo pipefail
cd "$(dirname "$0")/../engine"
status=0
forbid() {
  [[ -d $1 ]] || { echo "there is no engine/$1"; exit 1; }
  if grep -rnE "^#include [<\"]($2)" "$1"; then status=1; fi
}
forbid include 'core/|media/|batch/|lab/'
forbid core 'media/|batch/|lab/|tbb/|jpeg|turbojpeg|spng|tiff|archive|zint|nlohmann|thread|fstream|filesystem|unistd|fcntl'
forbid media 'video/|batch/|lab/|tbb/|zint|libav'
forbid video 'batch/|lab/|tbb/|zint|fmt'
forbid batch 'lab/|zint'
exit $status
