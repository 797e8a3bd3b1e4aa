<?xml version="1.0" encoding="UTF-8"?>
<component xmlns="http://maven.apache.org/ASSEMBLY-COMPONENT/2.2.0">
  <fileSets>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>LICENSE*</include>
        <include>bin/environment.sh</include>
        <include>config/**</include>
        <include>docs/**</include>
      </includes>
    </fileSet>
  </fileSets>
  <files>
    <file>
      <source>${project.basedir}/../bin/arrivals</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
  </files>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <excludes><exclude>org.otparrivals:otp-jar</exclude></excludes>
    </dependencySet>
    <!-- Apart from the rest, so that lib/* can join an OpenTripPlanner that is already installed. -->
    <dependencySet>
      <outputDirectory>otp</outputDirectory>
      <outputFileNameMapping>otp-shaded-${otp.version}.jar</outputFileNameMapping>
      <useProjectArtifact>false</useProjectArtifact>
      <includes><include>org.otparrivals:otp-jar</include></includes>
    </dependencySet>
  </dependencySets>
</component>
