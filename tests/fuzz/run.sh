#!/usr/bin/env bash
# Builds the fuzz targets with clang in build-fuzz/, and runs each for SECONDS, seeded from data/.
# Usage: tests/fuzz/run.sh [SECONDS [TARGET...]]. An input that fails is saved in build-fuzz/.
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=${1:-600}
targets=("${@:2}")
[[ ${#targets[@]} -gt 0 ]] || targets=(asp competition las popper prolog table xhail)

seed() {
  case $1 in
    asp)
      cp tests/fuzz/language.lp "$2"
      for task in data/grid/*.task; do
        sed -n '/^#target/q; /^#background/!p' "$task" >"$2/$(basename "$task")"
      done
      ;;
    competition) cp data/*.task data/grid/*.task "$2" ;;
    las) cp data/*.las "$2" ;;
    popper) for file in bk exs bias; do cat "data/islands/$file.pl" && printf '\f'; done >"$2/islands" ;;
    prolog)
      cp bench/prolog/*.pl "$2"
      sed 's/$/ ./' tests/prolog/goals.txt | split -l 3 - "$2/goals-"
      ;;
    table)
      head -n 20 data/loans.csv >"$2/loans"
      for file in data/shop/*.csv; do head -n 12 "$file" && printf '\f'; done >"$2/shop"
      {
        echo '% Saved rules.'
        echo 'target_column(left,"left"). class_order(1,yes). class_order(2,no). name_column(region,"region").'
        echo 'linked_table(orders,row,"customer"). number_column(amount,"amount",orders).'
        printf '\f' && cat "$2/shop"
      } >"$2/saved"
      ;;
    xhail) cp data/birds.lp "$2" ;;
  esac
}

# A Debug build keeps the assertions.
cmake -S . -B build-fuzz -G Ninja -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_C_COMPILER=clang -DSURMISE_FUZZ=ON \
  -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG='-O2 -g1' \
  -DSURMISE_SANITIZE=address,undefined,fuzzer-no-link >/dev/null
cmake --build build-fuzz --target "${targets[@]/#/fuzz_}"
for target in "${targets[@]}"; do
  corpus=build-fuzz/corpus/$target
  mkdir -p "$corpus"
  seed "$target" "$corpus"
  "build-fuzz/tests/fuzz/fuzz_$target" "$corpus" -dict=tests/fuzz/words.dict -max_len=2048 -timeout=20 \
    -max_total_time="$seconds" -artifact_prefix="build-fuzz/$target-"
done
