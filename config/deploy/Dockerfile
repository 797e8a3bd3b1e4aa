# NOT RUN: no container engine was at hand where this was written.
# One image for both roles. Build it in the unpacked release archive:
#   docker build -f config/deploy/Dockerfile -t otp-arrivals .
FROM eclipse-temurin:25-jre
# TensorFlow unpacks its native libraries into the home folder.
RUN useradd --create-home --uid 10001 arrivals && install -d -o arrivals /var/arrivals
COPY bin /opt/otp-arrivals/bin
COPY lib /opt/otp-arrivals/lib
COPY otp /opt/otp-arrivals/otp
USER 10001
EXPOSE 8080 8090
ENTRYPOINT ["/opt/otp-arrivals/bin/arrivals"]
