package org.otparrivals.graph;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.otparrivals.config.ArrivalsConfig.Device;
import org.otparrivals.input.BadInputException;
import org.tensorflow.DeviceSpec.DeviceType;

@Tag("slow")
class DevicesTest {
  @AfterEach
  void restore() {
    Devices.select(Device.AUTO);
  }

  @Test
  void theProbeFindsADeviceThatIsThere() {
    assertThat(Devices.canRunOn(DeviceType.CPU), is(true));
  }

  @Test
  void withoutAGpuAutoRunsOnTheCpuAndGpuIsRefused() {
    assumeFalse(Devices.canRunOn(DeviceType.GPU), "this machine has a GPU");
    assertThat(Devices.nameInUse(), is("cpu"));
    var refusal = assertThrows(BadInputException.class, () -> Devices.select(Device.GPU));
    assertThat(refusal.getMessage(), containsString("TensorFlow finds none"));
  }

  @Test
  void sessionsGrowIntoAGpuAndCpuHidesIt() {
    assertThat(Sessions.config().getGpuOptions().getAllowGrowth(), is(true));
    assertThat(Sessions.config().getDeviceCountMap(), is(Map.of()));
    Devices.select(Device.CPU);
    assertThat(Sessions.config().getDeviceCountMap(), is(Map.of("GPU", 0)));
    assertThat(Devices.nameInUse(), is("cpu"));
  }
}
