# shellcheck shell=bash
# What the scripts in this folder share. They set $root before they source it.
: "${root:?}"

readonly JAVA_VERSION_NEEDED=25

is_checkout() {
  [[ -f $root/pom.xml && -f $root/mvnw ]]
}

# Lists Java homes, the user's own choice first. Entries need not exist.
list_java_homes() {
  echo "${JAVA_HOME:-}"
  if command -v java >/dev/null; then
    # Version managers put shims on the PATH, so ask Java where it lives.
    JAVA_TOOL_OPTIONS='' java -XshowSettings:properties -version 2>&1 |
      sed -n 's/^ *java\.home = //p' || true
  fi
  printf '%s\n' /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
    {,"${HOME:-}"}/Library/Java/JavaVirtualMachines/*/Contents/Home \
    /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    "${HOME:-}"/{.sdkman/candidates/java,.jdks,.asdf/installs/java,.local/share/mise/installs/java}/*
}

# A checkout needs the compiler as well.
is_usable_java() {
  local version
  [[ -n $1 && -x $1/bin/java && -f $1/release ]] || return 1
  if is_checkout && [[ ! -x $1/bin/javac ]]; then
    return 1
  fi
  version=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release")
  ((${version:-0} >= JAVA_VERSION_NEEDED))
}

# Exports JAVA_HOME, or says how to get a Java and fails.
find_java() {
  local home
  is_usable_java "${JAVA_HOME:-}" && return
  while IFS= read -r home; do
    if is_usable_java "$home"; then
      export JAVA_HOME=$home
      return
    fi
  done <<<"$(list_java_homes)"
  echo "No JDK $JAVA_VERSION_NEEDED found. Install one (apt install openjdk-25-jdk-headless," \
    "brew install openjdk@25, or from https://adoptium.net), or set JAVA_HOME to it." >&2
  return 1
}

# Lays out cli/target/otp-arrivals if any source is newer than it. No tests, checks or archive.
build_if_needed() {
  local built=$root/cli/target/launcher-built log=$root/target/launcher-build.log
  if [[ -f $built && -d $root/cli/target/otp-arrivals/lib ]] &&
    [[ -z $(find "$root"/{,*/,transit-core/*/}pom.xml "$root"/{*,transit-core/*}/src/main \
      -newer "$built" -print -quit) ]]; then
    return
  fi
  echo "Building otp-arrivals. The first build downloads about 450 MB." >&2
  mkdir -p "$root/target" "$root/cli/target"
  touch "$built.next"
  # Jars of older dependencies must not linger on the class path.
  rm -rf "$built" "$root/cli/target/otp-arrivals"
  if ! (cd "$root" && ./mvnw --batch-mode --no-transfer-progress --projects benchmarks --also-make \
    -Dmaven.test.skip -Darchive.skip package) </dev/null >"$log" 2>&1; then
    tail -n 25 "$log" >&2
    echo "The build failed; its whole output is in $log." >&2
    return 1
  fi
  mv "$built.next" "$built"
}

# Replaces the shell with: run_java EXTRA_CLASS_PATH [JVM_OPTION...] -- MAIN_CLASS [ARGUMENT...]
run_java() {
  local extra=$1 home=$root options=() user_options otp_jar
  shift
  while [[ $1 != -- ]]; do
    options+=("$1")
    shift
  done
  shift
  find_java
  if is_checkout; then
    build_if_needed
    home=$root/cli/target/otp-arrivals
  fi
  otp_jar=${OTP_JAR:-$(echo "$home"/otp/otp-shaded-*.jar)}
  if [[ ! -f $otp_jar ]]; then
    echo "$otp_jar: no such file. Set OTP_JAR to OpenTripPlanner's shaded jar." >&2
    exit 2
  fi
  read -r -a user_options <<<"${JAVA_OPTS:-}"
  export TF_CPP_MIN_LOG_LEVEL=${TF_CPP_MIN_LOG_LEVEL:-2}
  export TF_ENABLE_ONEDNN_OPTS=${TF_ENABLE_ONEDNN_OPTS:-0}
  # Without a limit, glibc keeps a pool of freed native memory for each thread.
  export MALLOC_ARENA_MAX=${MALLOC_ARENA_MAX:-2}
  exec "$JAVA_HOME/bin/java" \
    --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow \
    ${options[@]+"${options[@]}"} ${user_options[@]+"${user_options[@]}"} \
    -cp "$otp_jar:$home/lib/*:$home/lib/kafka/*${extra:+:$extra}" "$@"
}

# Work that nobody waits on between pauses is quickest with the parallel collector.
batch_collector() {
  [[ "${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-}" == *-XX:+Use*GC* ]] ||
    echo -XX:+UseParallelGC
}
