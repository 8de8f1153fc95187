conformance = executable('conformance', 'conformance.cpp', dependencies: quintet_core_dep)
every_tool = ['--every-tool', '--names', files('every_tool.txt')]

test('all-streams', conformance, args: ['--options', 'threads=2'], suite: 'conformance', timeout: 3600)
# Small enough for a sanitizer build.
test('every-tool', conformance, args: ['--options', 'threads=2'] + every_tool, suite: ['conformance', 'sanitize'], timeout: 3600)

# The output must depend neither on the number of threads nor on the kernels.
streams = get_option('exhaustive_conformance') ? [] : every_tool
foreach name, variant : {'one-thread': [1, []], 'eight-threads': [8, []], 'scalar': [2, ['QUINTET_CPU=scalar']]}
  test(name, conformance,
    args: ['--options', 'threads=@0@'.format(variant[0])] + streams,
    env: variant[1],
    suite: 'conformance',
    timeout: 7200,
  )
endforeach
