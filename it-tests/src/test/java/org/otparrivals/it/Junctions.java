package org.otparrivals.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.otparrivals.testing.TestNetwork;

/**
 * A GTFS feed of separate little networks, one for each kind of transfer. In each, a feeder from
 * stop {@code ?A} meets a connection to {@code ?Z} at {@code ?X}. Stops lie too far apart to walk.
 */
final class Junctions {
  static final String FEED = "city";
  static final int STOP_METERS = 4000;

  /** Route, trip, block and calls. */
  private static final String TRIPS =
      """
      1 feeder - A 08:00, B 08:05, X 08:10, E 08:15
      2 first - X 08:15, Y 08:20, Z 08:25
      2 second - X 08:30, Y 08:35, Z 08:40
      2 third - X 08:45, Y 08:50, Z 08:55
      3 onward - Z 08:30, Q 08:35
      3 late-onward - Z 09:00, Q 09:05
      G1 promised-in - GA 08:00, GX 08:10
      G2 promised-out - GX 08:13, GZ 08:20, GQ 08:25
      T1 timed-in - TA 08:00, TX 08:10
      T3 timed-too - TB 08:00, TX 08:10
      T4 timed-hopeless - TE 08:00, TX 08:10
      T2 timed-out - TX 08:13, TZ 08:20
      T2 timed-later - TX 08:25, TZ 08:32
      S1 seated-in bus SA 08:00, SX 08:10
      S2 seated-out bus SX 08:10, SZ 08:20
      M1 minimum-in - MA 08:00, MX 08:10
      M2 minimum-out - MX 08:15, MZ 08:20
      W1 walk-in - WA 08:00, WX 08:10
      W2 walk-out - WX' 08:15, WZ 08:20
      K1 measured-in - KA 08:00, KX 08:10
      K2 measured-out - KX' 08:15, KZ 08:20
      R1 quick-in - RA 08:00, RX 08:10
      R2 quick-out - RX 08:13, RZ 08:18
      R2 quick-later - RX 08:43, RZ 08:48
      U1 early-in - UA 07:56, UX 08:06
      U1 last-in - UA 08:00, UX 08:10
      U2 only-out - UX 08:13, UZ 08:18
      H0 shuttle-feeder - HB 07:55, HA 07:57
      H1 shuttle-in - HA 08:00, HX 08:10
      H1 shuttle-in-later - HA 08:20, HX 08:30
      H2 shuttle - HX 08:00, HZ 08:05
      R3 direct - RA 08:00, RZ 08:24
      R3 direct-later - RA 09:30, RZ 09:54
      P1 safe-in1 - PA 07:56, PX 08:06
      P1 tight-in1 - PA 08:00, PX 08:10
      P2 paged-out1 - PX 08:13, PZ 08:18
      P3 slow1 - PA 08:05, PZ 08:35
      P1 safe-in2 - PA 08:16, PX 08:26
      P1 tight-in2 - PA 08:20, PX 08:30
      P2 paged-out2 - PX 08:33, PZ 08:38
      P3 slow2 - PA 08:25, PZ 08:55
      P1 safe-in3 - PA 08:36, PX 08:46
      P1 tight-in3 - PA 08:40, PX 08:50
      P2 paged-out3 - PX 08:53, PZ 08:58
      P3 slow3 - PA 08:45, PZ 09:15
      RAIL early-train - NA 07:56, NX 08:06
      N1 modes-in - NA 08:00, NX 08:10
      N2 modes-out - NX 08:13, NZ 08:18
      RAIL train - NX 08:15, NZ 08:20
      N2 modes-later - NX 08:43, NZ 08:48
      C1 cheap-in - CA 08:00, CX 08:10
      C2 cheap-out - CX 08:13, CZ 08:18
      C2 cheap-later - CX 08:17, CZ 08:22
      F1 barred-in - FA 08:00, FX 08:10
      F2 barred-out - FX 08:15, FZ 08:20
      F2 barred-later - FX 08:30, FZ 08:35
      """;

  private static final String TRANSFERS =
      """
      from_stop_id,to_stop_id,from_trip_id,to_trip_id,transfer_type,min_transfer_time
      GX,GX,promised-in,promised-out,1,
      T,T,,,1,
      MX,MX,,,2,240
      FX,FX,,,3,
      """;

  private Junctions() {}

  /** Writes the feed as the folder {@code gtfs}, and OTP's build config. */
  static void write(Path directory) throws IOException {
    writeGtfs(directory.resolve("gtfs"));
    OtpProcess.writeBuildConfig(directory, FEED, "gtfs");
  }

  static void writeGtfs(Path folder) throws IOException {
    Set<String> routes =
        new LinkedHashSet<>(List.of("route_id,agency_id,route_short_name,route_type"));
    Set<String> stops =
        new LinkedHashSet<>(
            List.of(
                "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station",
                "T,Station T,50.07,10.11,1,"));
    List<String> trips = new ArrayList<>(List.of("route_id,trip_id,block_id,service_id"));
    List<String> calls =
        new ArrayList<>(List.of("trip_id,stop_sequence,stop_id,arrival_time,departure_time"));
    for (String line : TRIPS.lines().toList()) {
      String[] words = line.split(",? ");
      routes.add(words[0] + ",bus," + words[0] + (words[0].equals("RAIL") ? ",2" : ",3"));
      trips.add(String.join(",", words[0], words[1], words[2].replace("-", ""), "daily"));
      for (int i = 3; i < words.length; i += 2) {
        stops.add(stopRow(words[i]));
        String time = words[i + 1] + ":00";
        calls.add(String.join(",", words[1], Integer.toString(i / 2), words[i], time, time));
      }
    }
    Files.createDirectories(folder);
    Files.write(folder.resolve("routes.txt"), routes);
    Files.write(folder.resolve("stops.txt"), stops);
    Files.write(folder.resolve("trips.txt"), trips);
    Files.write(folder.resolve("stop_times.txt"), calls);
    Files.writeString(folder.resolve("transfers.txt"), TRANSFERS);
    Files.writeString(
        folder.resolve("frequencies.txt"),
        "trip_id,start_time,end_time,headway_secs\nshuttle,08:00:00,09:00:00,600\n");
    Files.writeString(
        folder.resolve("agency.txt"),
        "agency_id,agency_name,agency_url,agency_timezone\nbus,Buses,https://example.org,"
            + TestNetwork.ZONE
            + "\n");
    Files.writeString(
        folder.resolve("calendar.txt"),
        """
        service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date
        daily,1,1,1,1,1,1,1,20260201,20260331
        """);
  }

  /** The first network lies on the line that {@link TestNetwork#position} measures along. */
  private static String stopRow(String id) {
    String plain = id.replace("'", "");
    double east = STOP_METERS * "ABXEYZQ".indexOf(plain.charAt(plain.length() - 1));
    double north =
        plain.length() == 1 ? 0 : STOP_METERS * (1 + "GTSMWKRHUPNFC".indexOf(plain.charAt(0)));
    return String.join(
        ",",
        id,
        "Stop " + id,
        Double.toString(TestNetwork.latitude(north + (id.endsWith("'") ? 133.5 : 0))),
        Double.toString(TestNetwork.longitude(east)),
        "0",
        id.equals("TX") ? "T" : "");
  }
}
