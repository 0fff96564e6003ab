#!/usr/bin/env bash
# Builds the release archive for this platform in artifacts/: both native binaries, man pages, completions, notices.
set -euo pipefail
cd "$(dirname "$0")/.."

version=$(dotnet msbuild src/Uniconv -getProperty:Version | tr -d '\r')
platform=$(dotnet msbuild src/Uniconv -getProperty:NETCoreSdkRuntimeIdentifier | tr -d '\r')
name=uniconv-$version-$platform
stage=artifacts/$name
[[ $platform == win-* ]] && suffix=.exe || suffix=

rm -rf "$stage"
mkdir -p "$stage"/{bin,share/man/man1,share/bash-completion/completions,share/zsh/site-functions,share/fish/vendor_completions.d,share/powershell,share/doc/uniconv}
for tool in Uniconv:uniconv Unicat:unicat; do
    command=${tool#*:}
    dotnet publish "src/${tool%:*}" -o artifacts/native
    cp "artifacts/native/$command$suffix" "$stage/bin/"
    generate() { "$stage/bin/$command" "--generate=$1" >"$stage/share/$2"; }
    generate man "man/man1/$command.1"
    generate bash "bash-completion/completions/$command"
    generate zsh "zsh/site-functions/_$command"
    generate fish "fish/vendor_completions.d/$command.fish"
    generate powershell "powershell/$command.ps1"
done
cp -r README.md LICENSE THIRD-PARTY-NOTICES.md docs "$stage/share/doc/uniconv/"

if [[ $suffix ]]; then
    powershell -NoProfile -Command "Compress-Archive -Force -Path '$stage' -DestinationPath '$stage.zip'"
    echo "$stage.zip"
else
    tar -czf "$stage.tar.gz" -C artifacts "$name"
    echo "$stage.tar.gz"
fi
