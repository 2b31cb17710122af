function lmi_solve_test()
    pkg load control
    test_matrices();
    test_systems();
    test_system_parameters();
    test_unfit_systems();
    test_options();
    test_errors();
    test_strings_stay_text();
    test_library_path();
    assert(readdir(getenv('TMPDIR')), {'.'; '..'});
end

function write_file(name, text)
    file = fopen(name, 'w');
    fputs(file, text);
    fclose(file);
end

function refuses(expected, varargin)
    try
        lmi_solve(varargin{:});
    catch fault
        assert(~isempty(strfind(fault.message, expected)), 'expected "%s" in "%s"', expected, fault.message);
        return
    end
    error('no error, where "%s" was expected', expected);
end

function test_matrices()
    r = lmi_solve("hinf_norm", struct("A", -2, "B", 1, "C", 3, "D", 1));
    assert(r.status, 'optimal');
    assert([r.objective, r.gamma, r.variables.gamma], [2.5 2.5 2.5], 1e-4);
    assert(lmi_solve('lyapunov', struct('A', 1)).status, 'infeasible');

    write_file('largest.lmi', "param M : matrix(n, n)\nvar t\nminimize t\nsubject to\n  t*I >= M\nreport back = M\n");
    for M = {sparse([2 1; 1 2]), true(2), sparse(true(2)), int8([2 1; 1 2]), single(pi), eye(3), pi / 3}
        r = lmi_solve('largest.lmi', struct('M', M{1}));
        assert(r.objective, max(eig(full(double(M{1})))), 1e-5);
        assert(full(r.back), full(double(M{1})));
    end
    assert(lmi_solve('mu_bound', struct('M', 3 + 4i, 'blocks', 1)).objective, 5, 1e-3);

    assert(lmi_solve('polytopic_stability', struct('A', {{-1, -2}})).status, 'feasible');
    assert(lmi_solve('polytopic_stability', struct('A', {{-1, 2}})).status, 'infeasible');
end

function test_systems()
    sys = ss([0 1; -2 -0.3], [0; 1], [1 0], 0.2);
    assert(lmi_solve('hinf_norm', sys).objective, norm(sys, inf, 1e-9), -1e-4);
    assert(lmi_solve('hinf_norm', tf(3, [1 2])).objective, 1.5, 1e-4);
    assert(lmi_solve('hinf_norm_discrete', ss(0.5, 1, 1, 0, 0.1)).objective, 2, 1e-4);
    r = lmi_solve('lqr', struct('plant', sys, 'R', 4));
    assert(abs(r.K), abs(lqr(sys, eye(2), 4)), 1e-3);
    assert(lmi_solve('polytopic_stability', {ss(-1, 1, 1), ss(2, 1, 1)}).status, 'infeasible');

    write_file('period.lmi', "param Ts\nvar t\nminimize t\nsubject to\n  t >= Ts\n");
    assert(lmi_solve('period.lmi', ss(0.5, 1, 1, 0, 0.25)).objective, 0.25, 1e-5);
end

function test_system_parameters()
    write_file('loop.lmi', "param G, K : system\nreport T = feedback(G*K, 1)\nreport peak = hinfnorm(T)\n");
    G = c2d(tf(2, [1 0.5 1]), 0.1);
    r = lmi_solve('loop.lmi', struct('G', G, 'K', struct('A', 0.5, 'B', 1, 'C', 0.01, 'D', 0, 'Ts', 0.1)));
    T = feedback(G*ss(0.5, 1, 0.01, 0, 0.1), 1);
    assert(r.peak, norm(T, inf, 1e-9), -1e-6);
    assert(norm(ss(r.T.A, r.T.B, r.T.C, r.T.D, r.T.Ts) - T, inf) < 1e-9);
    assert(lmi_solve('loop.lmi', struct('G', tf(1, [1 1]), 'K', tf(3))).peak, 0.75, 1e-9);
    assert(lmi_solve('finite_frequency_gain', ss(0.5, 1, 1, 0, 1), 'set', 'band=[0 1]').gain, 2, 1e-5);
end

function test_unfit_systems()
    refuses('in discrete time', 'hinf_norm', ss(-0.5, 1, 1, 0, 0.1));
    refuses('in discrete time', 'lyapunov', ss(-2, 1, 1, 0, -1));
    refuses('in continuous time', 'hinf_norm_discrete', ss(-0.5, 1, 1, 0));
    refuses('descriptor', 'hinf_norm', dss(-1, 1, 1, 0, 2));
    refuses('descriptor', 'hinf_norm', tf([1 0], 1));
    refuses('A is given twice', 'hinf_norm', struct('A', -1, 'plant', ss(-1, 1, 1)));
    refuses('sample times', 'polytopic_stability_discrete', {ss(0.5, 1, 1, 0, 1), ss(0.5, 1, 1, 0, 2)});
end

function test_options()
    r = lmi_solve('hinf_norm', [], struct('method', 'ipm', 'tol', 1e-5), 'chordal', false);
    assert({r.solver.method, r.solver.tolerance}, {'ipm', 1e-5});
    assert(lmi_solve('hinf_norm', struct(), 'max_iter', 1).status, 'iteration_limit');
    assert(lmi_solve('lyapunov', [], 'verify', true).verified);
    assert(~isfield(lmi_solve('lyapunov', [], 'verify', false), 'verified'));
    assert(lmi_solve('lyapunov', [], 'verify', 1).verified && lmi_solve('lyapunov', [], 'verify', 'on').verified);
    assert(~isfield(lmi_solve('lyapunov', [], 'verify', 'off'), 'verified'));
    r = lmi_solve('hinf_norm', [], 'set', {'B=1', 'C=1'}, 'sweep', 'A=[-1 -2]');
    assert(r.objective, [1 0.5], 1e-4);
end

function test_errors()
    write_file('faulty.lmi', "var t\nminimize t + s\n");
    refuses('faulty.lmi:2:', 'faulty.lmi');
    refuses('hinf_norm', 'hinf_nrom');
    refuses('A is NaN (the data)', 'lyapunov', struct('A', NaN));
    refuses('there is no option --speed', 'hinf_norm', [], 'speed', 1);
    refuses('pairs of a name and a value', 'hinf_norm', [], 'tol');
    refuses('two pairs of braces', 'polytopic_stability', struct('A', {-1, -2}));
    refuses('function_handle', 'lyapunov', struct('A', @sin));
    warning('error', 'lmi:case', 'local');
    refuses('R keeps its default value', 'lqr', struct('A', -1, 'B', 1, 'r', 4));
    assert(lmi_solve('lqr', struct('A', -1, 'B', 1, 'R', 4, 'r', 1)).status, 'optimal');
    command = getenv('LMI_COMMAND');
    setenv('LMI_COMMAND', './missing');
    refuses('cannot run ./missing', 'lyapunov');
    setenv('LMI_COMMAND', command);
end

function test_library_path()
    command = getenv('LMI_COMMAND');
    before = getenv('LD_LIBRARY_PATH');
    write_file('show_path', "#!/bin/sh\necho \"path=$LD_LIBRARY_PATH.\" >&2\nexit 2\n");
    system('chmod +x show_path');
    setenv('LMI_COMMAND', './show_path');
    setenv('LD_LIBRARY_PATH', [matlabroot() '/sys/os/glnxa64:/opt/own lib:' matlabroot() '/bin/glnxa64']);
    refuses('path=/opt/own lib.', 'lyapunov');
    setenv('LD_LIBRARY_PATH', before);
    setenv('LMI_COMMAND', command);
end

function test_strings_stay_text()
    for name = {'a b', 'it''s', '"q"', '$(touch ran)', '`touch ran`', '''; touch ran; ''', '--json', 'a\n%s*', "a\nb", 'γ'}
        write_file([name{1} '.lmi'], "param a\nvar t\nminimize t\nsubject to\n  t >= a\n");
        write_file([name{1} '.json'], '{"a": 7}');
        assert(lmi_solve([name{1} '.lmi'], [name{1} '.json']).objective, 7, 1e-4);
        assert(lmi_solve([name{1} '.lmi'], struct('a', 3, 'remark', name{1})).objective, 3, 1e-4);
        refuses('--method takes one of', 'lyapunov', [], 'method', name{1});
    end
    refuses('there is no option', 'lyapunov', [], 'tol=1; touch ran', 1);
    refuses('NUL', ['lyapunov' char(0)]);
    assert(~isfile('ran'));
end
