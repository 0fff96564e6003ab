#!/usr/bin/env bash
# Builds for Windows and for Linux on arm64, and runs the main uses of each on this x64 Debian machine.
# Needs: wine wine64 clang gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
# Usage: cross_check.sh [windows] [arm64]
set -uo pipefail
cd "$(dirname "$0")/.."
root=$PWD passed=0 failed=0
export LC_ALL=C.UTF-8 WINEDEBUG=-all WINEPREFIX=$root/artifacts/wine

# check NAME EXPECTED SCRIPT: the script runs in an empty folder, and must print what is expected.
check() {
    local folder result
    folder=$(mktemp -d)
    cp "$root"/samples/*.txt "$folder"
    result=$(cd "$folder" && eval "$3" 2>&1 </dev/null | tr -d '\r')
    rm -rf "$folder"
    if [[ $result == $2 ]]; then passed=$((passed + 1)); else failed=$((failed + 1)) && printf 'FAIL %s: %s\n%s\n' "$platform" "$1" "$result"; fi
}

# Megabytes of mixed and dense text, so that the vector kernels and the threads run.
round_trips() {
    for sample in greetings-utf-8:utf-16le greetings-utf-8:utf-16be greetings-utf-8:utf-32le czech-windows-1250:cp1250 russian-koi8-r:koi8-r \
        english-ibm037:ibm037 japanese-cp932:cp932 chinese-gbk:gb18030; do
        local name=${sample%:*} encoding=${sample#*:}
        yes "$(iconv -f "${name#*-}" -t utf-8 "$name.txt")" | head -n 40000 >text
        iconv -f utf-8 -t "$encoding" text >coded
        uniconv text out --in-enc=utf-8 --out-enc="$encoding" --no-write-bom && cmp out coded || echo "writing $encoding"
        cat coded | unicat --enc="$encoding" | cmp - text || echo "reading $encoding"
    done
}

common_checks() {
    check "conversions" "" round_trips
    check "detection" $'koi8-r\ncp932\nutf-16le' 'uniconv --detect --brief --in-enc=auto russian-koi8-r.txt japanese-cp932.txt greetings-utf-16le.txt'
    check "loss" "*:1:8: U+043F*1" 'uniconv greetings-utf-8.txt out --out-enc=latin1 2>&1 | head -n 1; echo ${PIPESTATUS[0]}'
    check "refusal" $'3\nold' 'echo old >out; uniconv greetings-utf-8.txt out --out-enc=ascii --strict 2>/dev/null; echo $?; cat out; ls -A | grep tmp'
    check "in place" $'Grüße*\nd/s/é\nd/s/é.bak' 'mkdir -p d/s; cp greetings-utf-16le.txt d/s/é; uniconv --in-place -r d --out-enc=utf-8 --backup=.bak; cat d/s/é; find d -type f | sort'
    check "same file" "Grüße*" 'cp greetings-utf-16le.txt f; uniconv f f --out-enc=utf-8 --no-write-bom; cat f'
    check "read-only" 4 'echo a >f; chmod 444 f; uniconv --in-place f --out-enc=utf-16 2>/dev/null; echo $?'
    check "copies and check" "o/greetings-utf-16le.txt" 'uniconv --out-dir=o greetings-utf-16le.txt --out-enc=utf-8 && uniconv --check -r o && ls o/*'
    check "missing file" "*nothing*4" 'unicat nothing; echo $?'
    check "closed pipe" $'y\n0' 'yes 2>/dev/null | unicat | head -n 1; echo ${PIPESTATUS[1]}'
    check "redirection" $'A\nGrüße*\nB' '{ echo A; unicat greetings-utf-8-bom.txt; echo B; } >f; cat f'
    check "text changes" "café ñ" 'printf "cafÃ© n\xcc\x83" | unicat -q --repair --normalize=nfc'
}

windows() {
    for project in Uniconv Unicat; do dotnet publish "src/$project" -v:q -r win-x64 --self-contained -p:PublishAot=false -o artifacts/win-x64 || exit; done
    uniconv() { wine "$root/artifacts/win-x64/uniconv.exe" "$@"; }
    unicat() { wine "$root/artifacts/win-x64/unicat.exe" "$@"; }
    # Started here, Wine's background processes do not inherit a check's pipes.
    mkdir -p "$WINEPREFIX" && wineserver -p && wineboot </dev/null >/dev/null 2>&1
    common_checks
    check "ANSI input" "à" 'printf "\xe0" | unicat'
    check "ANSI output" " e9" 'printf é | uniconv | od -An -tx1'
    check "wildcards" $'big5\ngbk' 'uniconv --detect --brief --in-enc=auto "chinese-*.txt"'
    check "wildcard as INPUT OUTPUT" 2 'uniconv "chinese-*.txt" 2>/dev/null; echo $?'
    check "null device" 0 'uniconv greetings-utf-8.txt NUL --out-enc=utf-16; echo $?'
    wineserver -k
}

arm64() {
    for project in Uniconv Unicat; do dotnet publish "src/$project" -v:q -r linux-arm64 -p:ObjCopyName=aarch64-linux-gnu-objcopy -o artifacts/linux-arm64 || exit; done
    uniconv() { qemu-aarch64 -L /usr/aarch64-linux-gnu "$root/artifacts/linux-arm64/uniconv" "$@"; }
    unicat() { qemu-aarch64 -L /usr/aarch64-linux-gnu "$root/artifacts/linux-arm64/unicat" "$@"; }
    common_checks
    check "locale" "да" 'printf "\xc4\xc1" | (LC_ALL=ru_RU.KOI8-R unicat --out-enc=utf-8) 2>/dev/null'
    check "mode and raw name" 640 'echo é >$(printf "f\351"); chmod 640 f?; uniconv --in-place f? --out-enc=latin1; stat -c %a f?'
}

(($#)) || set -- windows arm64
for platform; do "$platform"; done
echo "$passed passed, $failed failed"
((failed == 0))
