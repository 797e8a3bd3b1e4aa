package org.otparrivals.restart;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.ReferenceResolver;
import com.esotericsoftware.kryo.Registration;
import com.esotericsoftware.kryo.util.DefaultClassResolver;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import com.esotericsoftware.kryo.util.MapReferenceResolver;
import java.util.List;
import java.util.regex.Pattern;
import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** OTP's own serializer, limited to the classes in which an engine keeps plain data. */
@SuppressWarnings({"rawtypes", "unchecked"})
final class StateKryo {
  private static final Pattern ALLOWED =
      Pattern.compile(
          "org\\.otparrivals\\.(blend|day|engine|evaluation|forecast|links|observation|timetable"
              + "|tracking|transfer)\\.[\\w$]+"
              + "|org\\.otparrivals\\.(live\\.RecentScores|prediction\\.OpenTrips)(\\$\\w+)?"
              + "|java\\.lang\\.(Boolean|Double|Float|Integer|Long|String)"
              + "|java\\.time\\.(DayOfWeek|LocalDate)"
              + "|java\\.util\\.(ArrayDeque|ArrayList|BitSet|TreeMap|TreeSet|IdentityHashMap"
              + "|(Linked)?Hash(Map|Set)|ImmutableCollections\\$(List|Set|Map)(1|12|N))"
              + "|[ZBCSIJFD]");

  private static final Pattern ARRAY = Pattern.compile("^\\[+L?|;$");

  private StateKryo() {}

  /** Has a writer only refer to objects that will exist at the reader too. */
  static void shareForWriting(Kryo kryo, List<Object> shared) {
    shared.forEach(kryo.getReferenceResolver()::addWrittenObject);
  }

  static void shareForReading(Kryo kryo, List<Object> shared) {
    ReferenceResolver references = kryo.getReferenceResolver();
    shared.forEach(each -> references.setReadObject(references.nextReadId(each.getClass()), each));
  }

  static Kryo create() {
    Kryo kryo = new Kryo(new AllowedClasses(), new References());
    kryo.setRegistrationRequired(false);
    kryo.setAutoReset(false);
    // Inferring type arguments would save a byte here and there, and cost time for every object.
    kryo.setOptimizedGenerics(false);
    kryo.setInstantiatorStrategy(new Instantiators());
    return kryo;
  }

  private static void requireAllowed(String className) {
    if (!ALLOWED.matcher(ARRAY.matcher(className).replaceAll("")).matches()) {
      throw new KryoException(className + " is not a class that a saved state may hold");
    }
  }

  private static final class AllowedClasses extends DefaultClassResolver {
    @Override
    public Registration registerImplicit(Class type) {
      requireAllowed(type.getName());
      return super.registerImplicit(type);
    }

    /** Kryo asks this before it loads a class that the file names. */
    @Override
    protected Class getTypeByName(String className) {
      requireAllowed(className);
      return super.getTypeByName(className);
    }
  }

  /** Most objects are rows of numbers that nothing shares, and looking each up is slow. */
  private static final class References extends MapReferenceResolver {
    @Override
    public boolean useReferences(Class type) {
      return !(type.isArray() && type.getComponentType().isPrimitive())
          && super.useReferences(type);
    }
  }

  /** Our classes get every field from the file, so no constructor of theirs need run. */
  private static final class Instantiators extends DefaultInstantiatorStrategy {
    @Override
    public ObjectInstantiator newInstantiatorOf(Class type) {
      return type.getName().startsWith("java.")
          ? super.newInstantiatorOf(type)
          : new StdInstantiatorStrategy().newInstantiatorOf((Class<?>) type);
    }
  }
}
