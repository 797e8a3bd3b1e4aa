# NOT RUN: no container engine was at hand where this was written.
# Two serve processes, and two planners that follow them. OTP_DIRECTORY holds graph.obj, gtfs.zip,
# OTP's config files and a copy of planner/arrivals-config.json.
x-serve: &serve
  image: otp-arrivals
  command: [serve, /etc/arrivals, --bind, 0.0.0.0]
  environment:
    ARRIVALS_TOKEN: ${ARRIVALS_TOKEN:?}
    FEED_KEY: ${FEED_KEY:?}
    JAVA_OPTS: -Xmx2g
  restart: unless-stopped

services:
  serve-0:
    <<: *serve
    networks: { default: { aliases: [serve-0.serve] } }
    volumes: ["./serve:/etc/arrivals:ro", "${OTP_DIRECTORY:?}:/var/otp:ro", "data-0:/var/arrivals"]
  serve-1:
    <<: *serve
    networks: { default: { aliases: [serve-1.serve] } }
    volumes: ["./serve:/etc/arrivals:ro", "${OTP_DIRECTORY:?}:/var/otp:ro", "data-1:/var/arrivals"]
  planner:
    image: otp-arrivals
    command: [otp, --load, /var/otp]
    deploy: { replicas: 2 }
    environment:
      ARRIVALS_TOKEN: ${ARRIVALS_TOKEN:?}
      JAVA_OPTS: -Xmx4g
    ports: ["8080-8081:8080"]
    restart: unless-stopped
    volumes: ["${OTP_DIRECTORY:?}:/var/otp:ro"]

volumes:
  data-0:
  data-1:
