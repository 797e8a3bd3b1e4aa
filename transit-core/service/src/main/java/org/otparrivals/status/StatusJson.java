package org.otparrivals.status;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.time.Instant;

/** Writes status records as JSON: times in ISO 8601, figures to three decimals, and NaN as null. */
public final class StatusJson {
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .registerModule(
              new SimpleModule()
                  .addSerializer(Instant.class, ToStringSerializer.instance)
                  .addSerializer(double.class, new FigureSerializer())
                  .addSerializer(Double.class, new FigureSerializer()));

  private StatusJson() {}

  public static ObjectNode of(Record status) {
    return MAPPER.valueToTree(status);
  }

  static double round(double figure) {
    return Math.round(figure * 1000) / 1000.0;
  }

  private static final class FigureSerializer extends JsonSerializer<Double> {
    @Override
    public void serialize(Double value, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      if (Double.isFinite(value)) {
        json.writeNumber(round(value));
      } else {
        json.writeNull();
      }
    }
  }
}
