package org.otparrivals.plugin.http;

import com.google.inject.AbstractModule;
import com.google.inject.Key;
import com.google.inject.multibindings.Multibinder;
import com.google.inject.name.Names;
import java.util.Set;

/** Lists the API under {@code /otp/arrivals/}. Guice makes one instance of each class. */
public final class HttpModule extends AbstractModule {
  /** The JAX-RS resources and features to register. */
  public static final Key<Set<Object>> COMPONENTS = new Key<>(Names.named("http")) {};

  @Override
  protected void configure() {
    Multibinder<Object> components =
        Multibinder.newSetBinder(binder(), Object.class, Names.named("http"));
    components.addBinding().to(OperatorGuard.class);
    components.addBinding().to(StatusResource.class);
    components.addBinding().to(TripUpdatesResource.class);
    components.addBinding().to(ConnectionsResource.class);
  }
}
