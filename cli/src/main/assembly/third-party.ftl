The libraries in lib/, and the licences that their POMs declare.

otp/ holds OpenTripPlanner's own jar, unmodified. OpenTripPlanner is under the GNU Lesser General
Public License, version 3 or later, and its source is at https://github.com/opentripplanner/OpenTripPlanner.
The libraries inside that jar keep their own licences.

<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
${library.groupId}:${library.artifactId}:${library.version}
    ${entry.getValue()?join("; ")}
<#if library.url??>
    ${library.url}
</#if>
</#list>
