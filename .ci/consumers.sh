# Sourced by the scripts that use Do's packages from new projects outside the checkout.
cd "$(dirname "${BASH_SOURCE[0]}")/.."
repo=$PWD
work=$(mktemp -d)
server=
packages=(Do Do.Hosting Do.AspNetCore)

# NuGet caches a package by its version, so each run has versions of its own, and removes them.
run=check$$x$RANDOM
version=$(dotnet msbuild src/Do/Do.csproj -getProperty:Version)-$run
cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
trap '[ -z "$server" ] || kill "$server" 2>/dev/null; rm -rf "$work" "$cache"/do{,.hosting,.aspnetcore}/*-"$run"' EXIT

fail() { echo "$*" >&2; exit 1; }
expect() { [[ $1 == *"$2"* ]] || fail "Expected '$2' in: $1"; }

# pack <checkout> <feed> <version> [options]
pack() {
  local package
  for package in "${packages[@]}"; do
    dotnet pack "$1/src/$package" --output "$2" -p:PackageVersion="$3" --verbosity quiet "${@:4}"
  done
}

# create <folder> <template> <consumer> <package> <version>: a project from the SDK's template, with the code in the consumer's folder.
create() {
  dotnet new "$2" --output "$work/$1" --no-restore >/dev/null
  rm -f "$work/$1"/*.cs
  cp "$3"/*.cs "$work/$1"
  dotnet add "$work/$1" package "$4" --version "$5" --no-restore >/dev/null
}

mkdir "$work/feed"
cat > "$work/Directory.Build.props" <<PROPS
<Project>
  <PropertyGroup>
    <RestoreAdditionalProjectSources>$work/feed</RestoreAdditionalProjectSources>
    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
    <TrimmerSingleWarn>false</TrimmerSingleWarn>
    <InvariantGlobalization>true</InvariantGlobalization>
    <PublishAot>true</PublishAot>
  </PropertyGroup>
</Project>
PROPS

# check_output <expected file> <command>
check_output() {
  local output
  output=$("${@:2}") || fail "${*:2} exited with $? after: $output"
  diff <(echo "$output") "$1" || fail "Wrong output from ${*:2}"
}

check_web() {
  "$@" --urls http://127.0.0.1:0 > "$work/web.log" 2>&1 &
  server=$!
  local url=
  for _ in {1..300}; do
    url=$(grep -om1 'http://127.0.0.1:[1-9][0-9]*' "$work/web.log") && break
    sleep 0.1
  done
  [ -n "$url" ] || fail "The service did not start: $(cat "$work/web.log")"
  get() { curl --silent --show-error --fail --noproxy '*' --max-time 30 "$url$1"; }
  expect "$(get /)" "8080 eu eu"
  expect "$(get /health/ready)" '"Store'
  kill -TERM "$server"
  wait "$server" || fail "The service exited with $?: $(cat "$work/web.log")"
  server=
  expect "$(cat "$work/web.log")" "eu stopped"
}
