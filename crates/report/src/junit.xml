<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="consfree" tests="{{ tests.len() }}" skipped="0" failures="{{ Self::count(tests, "failure") }}" errors="{{ Self::count(tests, "error") }}" time="{{ Self::seconds(tests)|fmt("{:.3}") }}">
{%- for suite in self.by_file() %}
    <testsuite name="{{ suite[0].file }}" tests="{{ suite.len() }}" skipped="0" errors="{{ Self::count(suite, "error") }}" failures="{{ Self::count(suite, "failure") }}" time="{{ Self::seconds(suite)|fmt("{:.3}") }}">
    {%- for test in suite %}
        <testcase name="{{ test.name }}" classname="{{ test.file }}" time="{{ test.case.duration.as_secs_f64()|fmt("{:.3}") }}"
        {%- if let Some(fault) = test.fault %}>
            <{{ fault.kind }} message="{{ fault.message }}" type="{{ fault.kind }}">{{ fault.details }}</{{ fault.kind }}>
        </testcase>
        {%- else %}/>{% endif %}
    {%- endfor %}
    </testsuite>
{%- endfor %}
</testsuites>

