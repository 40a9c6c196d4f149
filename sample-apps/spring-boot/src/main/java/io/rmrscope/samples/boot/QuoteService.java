package io.rmrscope.samples.boot;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Serves {@code /quote} and Actuator's endpoints on loopback. */
@SpringBootApplication(proxyBeanMethods = false)
public class QuoteService {
  /** Takes Spring's own arguments, such as {@code --server.port=8080}. */
  public static void main(String[] args) {
    SpringApplication.run(QuoteService.class, args);
  }
}
