package org.otparrivals.observation;

/** Why a realtime report, or a part of one, was not used. */
public enum DropReason {
  DELETED_ENTITY("entity marked as deleted"),
  EMPTY_ENTITY("entity with neither position nor trip update"),
  LEFT_TO_AGENCY("added or replaced trip, left to the agency"),
  IN_THE_FUTURE("timestamp in the future"),
  OLD_POSITION("position more than an hour old"),
  OLD_UPDATE("trip update more than an hour old"),
  EMPTY_UPDATE("trip update without stops or delay"),
  MODIFICATIONS_FOR_OTHER_DAYS("trip modifications for other days"),
  TOO_MANY_MODIFICATIONS("too many modified trips"),
  NO_COORDINATES("position without coordinates"),
  TOO_MANY_ON_TRIP("more than 100 vehicles on one trip"),
  TOO_MANY_VEHICLES("more than 100,000 vehicles in the feed"),
  REPEATED("repeated report"),
  OLDER_THAN_THE_LAST("report older than the last"),
  IMPOSSIBLE_POSITION("impossible position"),
  SWAPPED_COORDINATES("latitude and longitude swapped"),
  FAR_FROM_THE_NETWORK("position far from every route"),
  NO_TRIP("position with neither trip nor route"),
  TRACK_FITS_NO_RUN("track fits no single trip"),
  UNKNOWN_TRIP("trip id not in the GTFS"),
  UNKNOWN_ROUTE("route id not in the GTFS"),
  NO_TRIP_OF_ROUTE("position matches no trip of its route"),
  NO_TRIP_BY_START("no trip id, and no single trip by route and start time"),
  NO_START_TIME("headway trip without a start time"),
  NO_HEADWAY_RUN("stop report matches no run of its headway trip"),
  NOT_RUNNING("trip does not run at that time"),
  WRONG_DATE("dated days away from its time"),
  UPDATE_FOR_ANOTHER_DAY("trip update for another day or hours away"),
  ON_ANOTHER_TRIP("vehicle is on another trip at that time"),
  OFF_THE_ROUTE("position off the route"),
  BETWEEN_TRIPS("position off the route before or after its trip"),
  TOO_EARLY("position long before its trip is due there"),
  OLDER_THAN_A_STOP_TIME("position older than a stop time"),
  FOLLOWED_BY_POSITIONS("stop report of a vehicle that positions follow"),
  STOP_NOT_ON_TRIP("stop not on the trip"),
  STOP_BEHIND_VEHICLE("stop that the vehicle has passed"),
  STOP_TIME_OUT_OF_ORDER("stop time before an earlier stop's"),
  STOP_TIME_FAR_FROM_RUN("stop time far from the trip's run");

  private final String text;

  DropReason(String text) {
    this.text = text;
  }

  /** As the status and the commands show it. */
  public String text() {
    return text;
  }
}
