#!/usr/bin/env bash
# Fuzzes the decoders, the judgement, declarations, escapes, repair, EditorConfig and plans with SharpFuzz. Needs afl++.
# Usage: fuzz.sh [SECONDS]
# Findings go to artifacts/fuzz/findings; replay one with: dotnet run --project tests/Uniconv.Fuzz FILE
set -euo pipefail
cd "$(dirname "$0")/.."
work=artifacts/fuzz
rm -rf "${work:?}"/{bin,seeds}
mkdir -p $work/seeds

[[ -x $work/tool/sharpfuzz ]] || dotnet tool install SharpFuzz.CommandLine --version 2.3.0 --tool-path $work/tool
dotnet build tests/Uniconv.Fuzz -v:q -c Release -o $work/bin
DOTNET_ROLL_FORWARD=Major $work/tool/sharpfuzz $work/bin/Uniconv.Core.dll

# The first two bytes of an input choose the harness's options.
for sample in samples/*.txt; do
    for kind in 0 1 2 6; do
        printf -v options '\\0%o\\0%o' $kind $((RANDOM % 25))
        printf %b "$options" | cat - "$sample" >"$work/seeds/$kind-${sample##*/}"
    done
done
printf '\3\0<?xml encoding="latin1"?><!-- --><meta charset=koi8-r>\351' >$work/seeds/markup
printf '\3\0# coding: cp1252\nmsgid ""\n"Content-Type: text/plain; charset=big5\\n"\n' >$work/seeds/po
printf '\3\0; -*- coding: latin-1-dos -*-\n" vim: set fenc=cp850:\nscriptencoding koi8-r\n' >$work/seeds/editors
printf '\3\0---\na: b\n---\n<meta http-equiv=content-type content="a; charset=gbk"><body>' >$work/seeds/page
printf '\3\0@charset "latin1";\n#pragma code_page(1251)\r\r\n' >$work/seeds/directives
printf '\3\0-- a\n/*!40101 SET NAMES latin1 COLLATE latin1_bin */;\n' >$work/seeds/dump
printf '\2\1cafÃ©\ncaf\351\n\355\240\274\355\274\265\n\377\376a\0\r\0\n\0b\0\n\0' >$work/seeds/mixed
printf '\0\3a+ImIDkQ.+-+2DzfNQ-' >$work/seeds/utf7
printf '\4\7\\u00e9 \\uD83D\\uDE00 &eacute; &#x20AC; %%C3%%A9 \342\200\213\1' >$work/seeds/escapes
printf '\5\26crÃ¨me Ïðèâåò, ìèð! voilÃ  Ã?\302\222\n' >$work/seeds/misread
printf '\2\0√π ≈∞ Ð¿Ñ€Ð¸ Ïàðîì îòõîäèò â ïîëäåíü\n' >$work/seeds/garbled
printf '\1\0\377\376a\0\r\0\r\n\0b\0\n\0echo\r\nc\0\n\0' >$work/seeds/shifted
printf '\7\0root = true\n[{*.txt,src/**/[a-c]{1..3}.*}]\ncharset = utf-8 ; a\n' >$work/seeds/editorconfig
printf '\377\0' | cat - tests/corpus/plans/version-1.plan >$work/seeds/plan
{ printf '\377\0' && iconv -f utf-8 -t utf-16 tests/corpus/plans/version-1.plan; } >$work/seeds/wide-plan

export AFL_SKIP_BIN_CHECK=1 AFL_SKIP_CPUFREQ=1 AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1
export AFL_NO_UI=1 AFL_NO_AFFINITY=1 AFL_AUTORESUME=1
afl-fuzz -i $work/seeds -o $work/findings -t 10000 -m none -V "${1:-600}" \
    -- dotnet $work/bin/Uniconv.Fuzz.dll >$work/log
grep -E 'execs_done|corpus_count|saved_crashes|saved_hangs' $work/findings/default/fuzzer_stats
