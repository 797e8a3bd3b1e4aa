package org.otparrivals.page;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.Multibinder;
import org.otparrivals.plugin.http.HttpModule;

/** Adds the operator's page to {@link HttpModule#COMPONENTS}. */
public final class PageModule extends AbstractModule {
  @Override
  protected void configure() {
    Multibinder<Object> components =
        Multibinder.newSetBinder(binder(), HttpModule.COMPONENTS.ofType(Object.class));
    components.addBinding().to(PageResource.class);
    components.addBinding().to(PageDataResource.class);
  }
}
